"""Pitches as .f0 and other tables, as MIDI and as JAMS."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import hertz
from robot_dancer.beat import Beat
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, blaming, read_bytes
from robot_dancer.files.annotations import jams
from robot_dancer.files.annotations.table import (
    LONGEST_TABLE,
    is_number,
    read_annotation,
    rows_in,
    seconds_in,
)
from robot_dancer.files.midi.reading import MidiScore, is_midi, parse_midi
from robot_dancer.pitch import HeardNote, PianoRoll
from robot_dancer.pitch.events import ROW_PERIOD

MIDI_SUFFIXES = (".mid", ".midi")

_AUDIBLE = (8.0, 20_000.0)
"""Hz. MIDI's lowest key is just above the first."""
_VOICED = 0.5
"""The confidence from which a pitch counts, for trackers such as CREPE that always give one."""
_NO_PITCH = ("nan", "na", "n/a", "--undefined--")
_NAMESPACES = ("note_midi", "note_hz", "pitch_contour", "pitch_hz", "pitch_midi")
_LONGEST = 6 * 3600.0

_Tone = tuple[float, float, float]
"""A start and an end in seconds, and a frequency in Hz; 0 Hz is silence."""


class PitchFrames(NamedTuple):
    """The pitches that sound at each of some times.

    Attributes:
        times: [frames] rising, in seconds.
        frequencies: For each frame, its pitches in Hz; none where there is silence.

    Example:
        >>> frames = PitchFrames(np.array([0.0, 0.01]), [np.array([440.0]), np.array([])])
        >>> frames.until(0.01).frequencies
        [array([440.])]
    """

    times: Floats
    frequencies: list[Floats]

    def until(self, end: float) -> "PitchFrames":
        """Return the frames before `end` seconds."""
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


def write_notes(path: Path, notes: Iterable[HeardNote], beats: Iterable[Beat] = ()) -> None:
    """Write a MIDI file, with the tempo and metre of the beats."""
    from mido import Message

    from robot_dancer.files.midi.writing import write_midi_file

    edges = sorted((time, on, key) for *times, key in notes for on, time in enumerate(times[::-1]))
    messages = [(t, Message("note_on" if on else "note_off", note=key)) for t, on, key in edges]
    write_midi_file(path, messages, beats)


def write_notes_as_jams(path: Path, roll: PianoRoll) -> None:
    """Write notes as JAMS, each with its true frequency in Hz."""
    found = []
    for start, end, key in roll.notes():
        cents = roll.tuning[round((start + end) / 2 / ROW_PERIOD - 0.5) - roll.first]
        found.append(
            jams.Observation(start, end - start, round(float(hertz(key + cents / 100)), 2))
        )
    jams.write_jams(path, "note_hz", found, round(len(roll.times) * ROW_PERIOD, 2))


def read_notes(path: Path) -> list[HeardNote]:
    """Read a MIDI file's keys, without drums or bends. The sustain pedal lengthens them."""
    with blaming(path):
        return [HeardNote(*note[:3]) for note in parse_midi(read_bytes(path)).notes]


def _tones_in_midi(score: MidiScore) -> Iterator[_Tone]:
    """Cut each note wherever its channel is bent or retuned."""
    changes = {channel: [(-1.0, 0.0), *score.bends.get(channel, [])] for channel in range(16)}
    for start, end, key, channel in score.notes:
        first = bisect_right(changes[channel], (start, np.inf)) - 1
        bends = changes[channel][first : max(first + 1, bisect_left(changes[channel], (end,)))]
        for (time, semitones), (until, _) in zip(bends, [*bends[1:], (end, 0)], strict=True):
            yield max(start, time), until, 440 * 2 ** ((key + semitones - 69) / 12)


def _tones_in_jams(text: str) -> Iterator[_Tone]:
    """Join all the annotations of one kind, since each may be one voice or string."""
    namespace, annotations = jams.annotations_in(text, _NAMESPACES)
    for observations in annotations:
        steps = np.diff(np.unique([each.time for each in observations]))
        half = float(np.median(steps)) / 2 if len(steps) else ROW_PERIOD / 2
        for time, duration, value in observations:
            if isinstance(value, dict):
                value = value.get("frequency") if value.get("voiced", True) else 0
            pitch = jams.number_in(value or 0)
            if namespace.endswith("midi") and pitch > 0:
                pitch = float(hertz(min(pitch, 127)))
            edges = (time, time + duration) if duration else (time - half, time + half)
            yield *edges, pitch if _AUDIBLE[0] <= pitch <= _AUDIBLE[1] else 0


def _sampled(tones: list[_Tone]) -> PitchFrames:
    """Take a frame every 10 ms, in which a unison counts once."""
    spans = np.array([tone[:2] for tone in tones]).reshape(-1, 2).clip(0)
    if spans.max(initial=0) > _LONGEST:
        raise RobotDancerError("lasts over 6 hours; split it")
    edges = np.ceil(spans / ROW_PERIOD - 1e-6).astype(int)
    frames = [set[float]() for _ in range(edges.max(initial=0))]
    for (first, last), (*_, pitch) in zip(edges.tolist(), tones, strict=True):
        for frame in frames[first:last] if pitch else ():
            frame.add(pitch)
    return PitchFrames(np.arange(len(frames)) * ROW_PERIOD, [np.array(sorted(f)) for f in frames])


def _frames_in_table(text: str) -> PitchFrames:
    rows: dict[float, tuple[int, list[float]]] = {}
    for line, (time, *cells) in rows_in(text):
        if (seconds := seconds_in(time, line)) in rows:
            raise RobotDancerError(f"line {line} repeats a time; give one row for each frame")
        unread = (0.0 if cell.lower() in _NO_PITCH else np.inf for cell in cells)
        rows[seconds] = (
            line,
            [float(c) if is_number(c) else u for c, u in zip(cells, unread, strict=True)],
        )
    second = [row[1] if len(row) == 2 else np.inf for _, row in rows.values()]
    with_confidence = 0 < max(second, default=0) <= 1 and min(second) >= 0
    times, frames = sorted(rows), []
    for line, row in map(rows.__getitem__, times):
        if with_confidence:
            row = row[:1] if row[1] >= _VOICED else []
        # Melody annotations mark a frame as unvoiced by the sign of its frequency.
        if not all(pitch == 0 or _AUDIBLE[0] <= abs(pitch) <= _AUDIBLE[1] for pitch in row):
            raise RobotDancerError(f"line {line} must hold seconds, then frequencies in Hz")
        frames.append(np.array([pitch for pitch in row if pitch > 0]))
    return PitchFrames(np.array(times), frames)


def read_pitches(path: AnyPath) -> PitchFrames:
    r"""Read pitches from a .f0 file, from CREPE's CSV, from MIDI or from JAMS.

    MIDI and JAMS are sampled every 10 ms. MIDI's pitch bend, bend range, tuning and sustain pedal
    are followed, and its drums are left out.

    Args:
        path: The file. In a table, a frequency of zero or less is no pitch, and so is one whose
            confidence is under a half.

    Returns:
        The frames in order of time.

    Raises:
        RobotDancerError: If the file cannot be read, naming the line at fault.

    Example:
        >>> _ = Path("song.f0").write_text("0.00 220 330\n0.01")
        >>> [frame.tolist() for frame in read_pitches("song.f0").frequencies]
        [[220.0, 330.0], []]
    """
    path = as_path(path)
    with blaming(path):
        if path.suffix.lower() in MIDI_SUFFIXES or (path.is_file() and is_midi(_head(path))):
            return _sampled(list(_tones_in_midi(parse_midi(read_bytes(path)))))
        text = read_annotation(path, LONGEST_TABLE)
        return (
            _sampled(list(_tones_in_jams(text))) if jams.is_jams(text) else _frames_in_table(text)
        )


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(12)
