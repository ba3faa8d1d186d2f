"""Record the bands: sampled drums, overdriven guitars and a singer, mixed as a producer might.

A clip depends only on its number, so a run resumes, and several can share one folder.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from scipy import signal

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.devices.soundfont import render
from training.beat.clips import write_clip
from training.beat.rooms import Rooms, recolour, squash
from training.corpus.bands import GUITARS, Bands, Song
from training.corpus.drummers import Kits
from training.corpus.score import CLIP_SECONDS, Part, Score
from training.corpus.singing import sing

_LENGTH = int(CLIP_SECONDS * RATE)
_ATTACK = 0.01  # s from a note's start to where a listener hears it, and so taps


def _unit(sound: Floats) -> Floats:
    return np.asarray(sound / (sound.std() + 1e-9), np.float32)


def _played(parts: list[Part], soundfont: Path) -> Floats:
    if not any(part.notes for part in parts):
        return np.zeros(_LENGTH, np.float32)
    with tempfile.TemporaryDirectory() as folder:
        Score(parts, np.empty((0, 2))).write_midi(midi := Path(folder, "parts.mid"))
        sound = render(midi, soundfont, RATE)[:_LENGTH]
    return _unit(np.pad(sound, (0, _LENGTH - len(sound))))


def _overdriven(guitars: Floats, rng: np.random.Generator) -> Floats:
    cabinet = signal.butter(2, (90, rng.uniform(2500, 5500)), "bandpass", fs=RATE, output="sos")
    return _unit(signal.sosfilt(cabinet, np.tanh(guitars * 10 ** rng.uniform(0.2, 1.4) + 0.2)))


def record(
    song: Song, soundfont: Path, kits: Kits, syllables: Floats, rng: np.random.Generator
) -> Floats:
    """Return the song's sound at RATE."""
    parts, stems = song.score.parts, []
    for part in parts:
        if part.drums and rng.random() < 0.75:
            drums, part.notes = kits.play(part.notes, _LENGTH, rng)
            stems.append((_unit(drums), rng.normal(-3, 4)))
    guitars = [part for part in parts if part.program in GUITARS and not part.drums]
    if guitars and rng.random() < 0.7:
        parts = [part for part in parts if part not in guitars]
        stems.append((_overdriven(_played(guitars, soundfont), rng), rng.normal(0, 3)))
    stems.append((_played(parts, soundfont), 0.0))
    if song.sung:
        stems.append((_unit(sing(song.sung, syllables, _LENGTH, rng)), rng.normal(0, 3)))
    mix, studio = np.zeros(_LENGTH, np.float32), Rooms([], rng)
    for stem, decibels in stems:
        sound = _unit(recolour(stem, rng)) if rng.random() < 0.4 else stem
        if rng.random() < 0.5:
            sound = sound + rng.uniform(0.1, 0.7) * _unit(studio.apply(sound))
        mix += np.float32(10 ** (decibels / 20)) * _unit(sound)
    return squash(mix, rng) if rng.random() < 0.4 else mix


def main() -> None:
    """Record the clips that the output folder lacks, each as .pcm with its .beats."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pop909", type=Path, required=True, help="holds 001/, 002/, ...")
    parser.add_argument("--grooves", type=Path, required=True, help="the Groove MIDI data set")
    parser.add_argument("--mma", type=Path, required=True, help="that package, unpacked")
    parser.add_argument("--kits", type=Path, required=True, help="holds Hydrogen's drum kits")
    parser.add_argument("--syllables", type=Path, required=True, help="from corpus.singing")
    parser.add_argument("--midi", type=Path, nargs="+", required=True, help="folders of .mid")
    parser.add_argument("--soundfonts", type=Path, nargs="+", required=True)
    parser.add_argument("--first", type=int, default=0, help="the first clip's number")
    parser.add_argument("--clips", type=int, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    bands = Bands(arguments.pop909, arguments.grooves, arguments.mma, arguments.midi)
    kits, syllables = Kits(arguments.kits), np.load(arguments.syllables).astype(np.float32)
    arguments.output.mkdir(parents=True, exist_ok=True)
    for number in range(arguments.first, arguments.clips):
        path = arguments.output / f"band-{number:05}.pcm"
        if path.exists():
            continue
        rng = np.random.default_rng(number)
        song = bands.draw(rng)
        soundfont = arguments.soundfonts[number % len(arguments.soundfonts)]
        sound = record(song, soundfont, kits, syllables, rng)
        write_clip(path, sound, song.score.beats + np.array([_ATTACK, 0]))


if __name__ == "__main__":
    main()
