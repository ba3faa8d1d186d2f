"""Pitches as .f0 and as MIDI."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import hertz
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, read_bytes, replacing
from robot_dancer.files.table import LONGEST_TABLE, is_number, rows_of, seconds_in
from robot_dancer.pitch import HeardNote, PianoRoll
from robot_dancer.pitch.events import ROW_PERIOD

MIDI_SUFFIXES = (".mid", ".midi")

_DRUM_CHANNEL = 9
_PEDAL = 64
_LONGEST_MIDI = 6 * 3600.0
_AUDIBLE = (8.0, 20_000.0)


class PitchFrames(NamedTuple):
    """Rising times in seconds, and the frequencies in Hz that sound at each."""

    times: Floats
    frequencies: list[Floats]

    def until(self, end: float) -> "PitchFrames":
        """Return the frames before a time."""
        kept = int(np.sum(self.times < end))
        return PitchFrames(self.times[:kept], self.frequencies[:kept])


def format_f0(rolls: Iterable[PianoRoll]) -> Iterator[str]:
    """Yield the lines of a .f0 file, a stretch at a time."""
    for roll in rolls:
        rows = zip(roll.times.tolist(), roll.frequencies(), strict=True)
        yield "".join(
            ("%.2f" + "\t%.2f" * len(pitches) + "\n") % (time, *pitches.tolist())
            for time, pitches in rows
        )


def write_notes(path: Path, notes: Iterable[HeardNote]) -> None:
    """Write a MIDI file whose tick is a millisecond."""
    import mido

    edges = sorted((time, on, key) for *times, key in notes for on, time in enumerate(times[::-1]))
    track, now = mido.MidiTrack([mido.MetaMessage("set_tempo", tempo=500_000)]), 0
    for time, on, key in edges:
        wait, now = round(1000 * time) - now, round(1000 * time)
        track.append(mido.Message("note_on" if on else "note_off", note=key, time=wait))
    with replacing(path) as scratch:
        mido.MidiFile(type=0, ticks_per_beat=500, tracks=[track]).save(scratch)


def read_notes(path: Path) -> list[HeardNote]:
    """Read a MIDI file's notes, without drums. The sustain pedal lengthens them."""
    import mido

    with blaming(path):
        content = io.BytesIO(read_bytes(path))
        try:
            messages = list(mido.MidiFile(file=content, clip=True))
        except Exception:  # mido raises a dozen kinds on damaged files
            raise RobotDancerError("is corrupt, or not a MIDI file of type 0 or 1") from None
        notes, now = list[HeardNote](), 0.0
        sounding: dict[tuple[int, int], float] = {}
        pressed, pedals = defaultdict[tuple[int, int], int](int), set[int]()
        for message in messages:
            now += message.time
            if not 0 <= now <= _LONGEST_MIDI:
                raise RobotDancerError("lasts over 6 hours, or counts time in frames; save it anew")
            if message.is_cc(_PEDAL):
                (pedals.add if message.value >= 64 else pedals.discard)(message.channel)
            elif message.type in ("note_on", "note_off") and message.channel != _DRUM_CHANNEL:
                key, struck = (message.channel, message.note), message.type == "note_on"
                if struck and message.velocity:
                    if sounding.get(key, now) < now:
                        notes.append(HeardNote(sounding[key], now, message.note))
                    sounding[key] = now
                    pressed[key] += 1
                else:
                    pressed[key] = max(0, pressed[key] - 1)
            for key in [key for key in sounding if not pressed[key] and key[0] not in pedals]:
                notes.append(HeardNote(sounding.pop(key), now, key[1]))
    return sorted(notes + [HeardNote(start, now, key) for (_, key), start in sounding.items()])


def _frames_of(notes: list[HeardNote]) -> PitchFrames:
    edges = np.ceil(
        np.array([note[:2] for note in notes]).reshape(-1, 2) / ROW_PERIOD - 1e-6
    ).astype(int)
    sounding = np.zeros((edges.max(initial=0), 128), bool)
    for (first, last), note in zip(edges, notes, strict=True):
        sounding[first:last, note.key] = True
    scale = hertz(np.arange(128))
    return PitchFrames(np.arange(len(sounding)) * ROW_PERIOD, [scale[row] for row in sounding])


def read_pitches(path: Path) -> PitchFrames:
    """Read a .f0 file, or sample a MIDI file every 10 ms. A frequency of zero is no pitch."""
    if path.suffix.lower() in MIDI_SUFFIXES:
        return _frames_of(read_notes(path))
    rows = {}
    with blaming(path):
        for line, (time, *cells) in rows_of(path, LONGEST_TABLE):
            pitches = [float(cell) if is_number(cell) else -1.0 for cell in cells]
            if not all(pitch == 0 or _AUDIBLE[0] <= pitch <= _AUDIBLE[1] for pitch in pitches):
                raise RobotDancerError(f"line {line} must hold seconds, then frequencies in Hz")
            if (seconds := seconds_in(time, line)) in rows:
                raise RobotDancerError(f"line {line} repeats a time; give one row for each frame")
            rows[seconds] = np.array([pitch for pitch in pitches if pitch])
    times = sorted(rows)
    return PitchFrames(np.array(times), [rows[time] for time in times])
