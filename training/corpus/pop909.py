"""Lead sheets from POP909 (Wang et al. 2020), with times in beats from a downbeat."""

from dataclasses import dataclass
from pathlib import Path

import mir_eval
import numpy as np

from training.corpus.midi_files import MidiSong
from training.corpus.score import Note, Span

_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")


@dataclass
class LeadSheet:
    """Bars of four beats, in `key`, that were played at `tempo` BPM."""

    tracks: dict[str, list[Note]]
    chords: list[Span]
    key: str
    tempo: float


def _transpose(label: str, semitones: int) -> str:
    if label == "N":
        return label
    root, quality = label.split(":")
    return f"{_NAMES[(mir_eval.chord.pitch_class_to_semitone(root) + semitones) % 12]}:{quality}"


def _spans(path: Path) -> list[Span]:
    rows = (line.split() for line in path.read_text().splitlines())
    return [Span(float(start), float(end), label) for start, end, label in rows]


def lead_sheet(folder: Path, bars: int, rng: np.random.Generator) -> LeadSheet | None:
    """Take `bars` random bars in a random key; None if the song has no such run in 4/4."""
    times, _, downbeats = np.loadtxt(folder / "beat_midi.txt").T
    bar_starts = np.flatnonzero(downbeats)
    runs = [
        bar_starts[bar]
        for bar in range(1, len(bar_starts) - bars - 1)
        if (np.diff(bar_starts[bar : bar + bars + 1]) == 4).all()
    ]
    if not runs:
        return None
    first, shift = int(rng.choice(runs)), int(rng.integers(-6, 6))
    counts = np.arange(len(times), dtype=float) - first
    song = MidiSong(folder / f"{folder.name}.mid")
    tracks = {}
    for name in ("MELODY", "BRIDGE", "PIANO"):
        notes = song.tracks[name]
        ticks = np.array(notes, dtype=float).reshape(-1, 4)[:, :2]
        tracks[name] = [
            Note(on, off, note.pitch + shift, note.velocity)
            for (on, off), note in zip(
                np.interp(song.seconds(ticks), times, counts), notes, strict=True
            )
            if -0.1 <= on < 4 * bars
        ]
    chords = []
    for start, end, label in _spans(folder / "chord_midi.txt"):
        on, off = np.round(np.interp([start, end], times, counts))
        if 0 <= on < 4 * bars:
            chords.append(Span(on, off, _transpose(label, shift)))
    keys = _spans(folder / "key_audio.txt")
    key = _transpose(keys[0].label, shift) if len(keys) == 1 else ""
    key = key.replace(":maj", " major").replace(":min", " minor")
    return LeadSheet(tracks, chords, key, 60 / float(np.median(np.diff(times))))
