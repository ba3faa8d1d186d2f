"""Excerpts of General MIDI files, with beats from their own tempo maps."""

from collections import defaultdict
from functools import cache
from pathlib import Path

import mido
import numpy as np
from numpy.typing import NDArray

from training.corpus.score import CLIP_SECONDS, DRUM_CHANNEL, Note, Part, Score


class MidiSong:
    """A file's notes in ticks: by track name, and by channel."""

    def __init__(self, path: Path) -> None:
        midi = mido.MidiFile(path, clip=True)
        self.ticks_per_beat: int = midi.ticks_per_beat
        self.tracks: dict[str, list[Note]] = defaultdict(list)
        self.parts = {channel: Part(0, [], drums=channel == DRUM_CHANNEL) for channel in range(16)}
        self.metres: list[tuple[int, int, int]] = []
        self._tempos = {0: 500_000}
        for track in midi.tracks:
            self._read(track)

    def _read(self, track: mido.MidiTrack) -> None:
        tick, name = 0, track.name
        sounding: dict[tuple[int, int], tuple[int, int]] = {}
        for message in track:
            tick += message.time
            if message.type == "set_tempo":
                self._tempos[tick] = message.tempo
            elif message.type == "time_signature":
                self.metres.append((tick, message.numerator, message.denominator))
            elif message.type == "program_change":
                self.parts[message.channel].program = message.program
            elif message.is_cc(7):
                self.parts[message.channel].volume = max(message.value, 60)
            elif message.type in ("note_on", "note_off"):
                if onset := sounding.pop((message.channel, message.note), None):
                    note = Note(onset[0], tick, message.note, onset[1])
                    self.parts[message.channel].notes.append(note)
                    self.tracks[name].append(note)
                if message.type == "note_on" and message.velocity:
                    sounding[message.channel, message.note] = (tick, message.velocity)

    def seconds(self, ticks: NDArray[np.float64]) -> NDArray[np.float64]:
        """Convert ticks through the tempo map."""
        changes, tempos = np.array(sorted(self._tempos.items()), dtype=float).T
        changes = np.append(changes, 1e9)
        elapsed = np.cumsum(np.diff(changes) * tempos) / 1e6 / self.ticks_per_beat
        return np.asarray(np.interp(ticks, changes, np.append(0, elapsed)))

    def parts_from(self, start: float, stretch: float = 1.0, shift: int = 0) -> list[Part]:
        """Return the parts in seconds from `start`, `stretch` times slower, `shift` keys up."""
        parts = []
        for part in self.parts.values():
            if part.notes:
                times = (self.seconds(np.array(part.notes, dtype=float)[:, :2]) - start) * stretch
                notes = [
                    Note(on, off, note.pitch + (0 if part.drums else shift), note.velocity)
                    for (on, off), note in zip(times, part.notes, strict=True)
                ]
                parts.append(Part(part.program, notes, part.volume, part.drums))
        return parts


@cache
def _gridded(path: Path) -> MidiSong | None:
    """Load a song only if it keeps one simple metre and was written to its own beat grid."""
    try:
        song = MidiSong(path)
    except (OSError, EOFError, ValueError, mido.KeySignatureError):
        return None
    onsets = np.array([note.start for part in song.parts.values() for note in part.notes])
    metres = {metre[1:] for metre in song.metres}
    if len(onsets) < 200 or metres not in ({(4, 4)}, {(3, 4)}):
        return None
    off_beat = abs((onsets / song.ticks_per_beat + 0.5) % 1 - 0.5)
    return song if np.mean(off_beat < 0.05) > 0.3 else None


def midi_excerpt(path: Path, rng: np.random.Generator) -> Score | None:
    """Take a random clip at a changed tempo and key; None if the file's beats are unknown."""
    song = _gridded(path)
    if song is None:
        return None
    last_tick = max(note.end for part in song.parts.values() for note in part.notes)
    counts = np.arange(last_tick // song.ticks_per_beat)
    beats = song.seconds(counts * song.ticks_per_beat)
    stretch = np.exp(rng.uniform(-0.2, 0.2))
    if not 62 < 60 / np.median(np.diff(beats)) / stretch < 200:
        return None
    start = rng.uniform(0, max(0, beats[-1] - CLIP_SECONDS / stretch))
    shift = int(rng.integers(-4, 5))
    parts = song.parts_from(start, stretch, shift)
    for part in parts:
        part.volume = int(min(127, part.volume * rng.uniform(0.7, 1.15)))
    positions = counts % song.metres[0][1] + 1
    return Score(parts, np.column_stack([(beats - start) * stretch, positions]))
