"""Real drummers' timing (Groove MIDI, Gillick et al. 2019), played on Hydrogen's sampled kits."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from training.beat.rooms import read_mono
from training.corpus.midi_files import MidiSong
from training.corpus.score import Note

# The Roland kit of the data set has keys that General MIDI lacks, or uses for something else.
_TO_GENERAL_MIDI = {22: 42, 26: 46, 58: 43}
# Each drum: its General MIDI keys, what kits call it, and its usual peak.
_DRUMS = (
    ((35, 36), r"kick|bass ?drum|thump|djembe\d bass", 1.0),
    ((38, 40), r"snare(?! roll)|slap", 0.9),
    ((37,), r"stick|click|clave", 0.5),
    ((39,), r"clap|snap", 0.6),
    ((42, 44), r"closed|pedal|hat \d (cl|pd)|maraca", 0.25),
    ((46,), r"open|hat.* op", 0.3),
    ((41, 43, 45, 47, 48, 50), r"tom|bongo|conga|tone", 0.7),
    ((49, 52, 55, 57), r"crash", 0.4),
    ((51, 53, 59), r"ride|bell hit", 0.25),
)
_LONGEST_HIT = RATE  # samples


class Groove(NamedTuple):
    """Part of one performance, in beats from a downbeat. `swing` is as in `Style`."""

    notes: list[Note]
    genre: str
    tempo: float
    swing: float


def groove(path: Path, beats: int, rng: np.random.Generator) -> Groove | None:
    """Take so many beats, looping a short performance; None unless it is a dance tempo in four."""
    _, style, tempo, _, metre = path.stem.split("_")
    if metre != "4-4" or not 58 <= int(tempo) <= 215:
        return None
    song = MidiSong(path)
    hits = np.array([note for part in song.parts.values() for note in part.notes], float)
    starts = hits[:, 0] / song.ticks_per_beat
    if (length := int(starts.max() // 8 * 8)) < 8:
        return None
    first = 4 * int(rng.integers(max(1, (length - beats) // 4)))
    notes = [
        Note(at, at + 0.2, _TO_GENERAL_MIDI.get(int(key), int(key)), int(velocity))
        for lap in range(0, beats + first, length)
        for start, (_, _, key, velocity) in zip(starts, hits, strict=True)
        if start < length - 0.1 and -0.1 < (at := start + lap - first) < beats
    ]
    straight, swung = (np.sum(abs(starts % 1 - place) < 0.06) for place in (0.5, 0.66))
    return Groove(notes, style.split("-")[0], float(tempo), 0.65 if swung > straight else 0.5)


@cache
def _sample(path: Path) -> Floats:
    sound = read_mono(path)
    sound = sound[np.argmax(abs(sound) > 0.05 * abs(sound).max()) :][:_LONGEST_HIT]
    fade = np.minimum(1, np.linspace(4, 0, len(sound), dtype=np.float32))
    return np.asarray(sound * fade / (abs(sound).max() + 1e-9))


class Kits:
    """Every drum of every kit under a folder, from which each clip gets a kit of its own."""

    def __init__(self, folder: Path) -> None:
        self._choices: list[list[list[Path]]] = [[] for _ in _DRUMS]
        for kit in sorted(folder.rglob("drumkit.xml")):
            for instrument in ElementTree.parse(kit).iterfind(".//{*}instrument"):
                name = instrument.findtext("{*}name", "").lower()
                files = (each.text for each in instrument.iterfind(".//{*}filename"))
                layers = [kit.parent / file for file in files if file]
                for choices, (_, pattern, _) in zip(self._choices, _DRUMS, strict=True):
                    if layers and all(map(Path.exists, layers)) and re.search(pattern, name):
                        choices.append(layers)

    def play(
        self, notes: list[Note], length: int, rng: np.random.Generator
    ) -> tuple[Floats, list[Note]]:
        """Return the sound of notes timed in seconds, and the notes that no kit has a drum for."""
        kit = {}
        for choices, (keys, _, peak) in zip(self._choices, _DRUMS, strict=True):
            for key in keys:
                kit[key] = choices[rng.integers(len(choices))], peak * rng.lognormal(0, 0.3)
        sound, dynamics = np.zeros(length, np.float32), rng.uniform(0.8, 1.8)
        for start, _, key, velocity in notes:
            if key in kit and start >= 0:
                layers, peak = kit[key]
                hit = _sample(layers[velocity * len(layers) // 128])
                target = sound[int(start * RATE) :][: len(hit)]
                target += hit[: len(target)] * np.float32(peak * (velocity / 127) ** dynamics)
        return sound, [note for note in notes if note.pitch not in kit]
