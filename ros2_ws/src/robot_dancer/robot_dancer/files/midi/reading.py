"""The pitches that a MIDI file sounds.

The file is walked here, since mido refuses one for an unknown chunk or an odd key signature, and
loses the time before a meta event that it does not know.
"""

import struct
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError

_LONGEST = 6 * 3600.0
_NOTE_OFF, _NOTE_ON, _CONTROL, _PROGRAM, _PRESSURE, _BEND = 0x80, 0x90, 0xB0, 0xC0, 0xD0, 0xE0
_SYSTEM, _META, _TEMPO, _END_OF_TRACK = 0xF0, 0xFF, 0x51, 0x2F
_DRUM_CHANNEL = 9
_DATA_COARSE, _DATA_FINE, _PEDAL = 6, 38, 64
_UNREGISTERED, _REGISTERED_FINE, _REGISTERED_COARSE = (98, 99), 100, 101
_ALL_SOUND_OFF, _RESET_CONTROLLERS, _ALL_NOTES_OFF = 120, 121, 123
_BEND_RANGE, _FINE_TUNING, _COARSE_TUNING, _NO_PARAMETER = (0, 0), (0, 1), (0, 2), (127, 127)
_CENTRE = 8192
"""Of a 14-bit value."""


class MidiNote(NamedTuple):
    """A key that sounds from `start` to `end` seconds on a channel."""

    start: float
    end: float
    key: int
    channel: int


class MidiScore(NamedTuple):
    """Notes without drums, and for each channel its (seconds, semitones off the key) changes."""

    notes: list[MidiNote]
    bends: dict[int, list[tuple[float, float]]]


class MidiEvent(NamedTuple):
    """A message, with its time in seconds and in quarter notes, and its track from 0.

    A meta event's `values` start with its type.
    """

    seconds: float
    quarters: float
    track: int
    status: int
    values: bytes


def is_midi(head: bytes) -> bool:
    """Tell a MIDI file by its first twelve bytes."""
    return head.startswith(b"MThd") or head[8:12] == b"RMID"


def _quantity(track: bytes, at: int) -> tuple[int, int]:
    """Read a variable-length number; return it and where it ends."""
    value = 0
    for end in range(at, at + 4):
        value = value << 7 | track[end] & 0x7F
        if track[end] < 0x80:
            return value, end + 1
    raise ValueError


def _track_events(track: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Yield (tick, status, data) of channel messages and meta events."""
    at = tick = running = 0
    while at < len(track):
        wait, at = _quantity(track, at)
        tick += wait
        status, at = (track[at], at + 1) if track[at] & 0x80 else (running, at)
        if status >= _SYSTEM:
            kind = track[at] if status == _META else None
            size, at = _quantity(track, at + (status == _META))
            if kind is not None:
                yield tick, _META, bytes([kind]) + track[at : at + size]
            at = len(track) if kind == _END_OF_TRACK else at + size
        elif status:
            size = 1 if status & 0xF0 in (_PROGRAM, _PRESSURE) else 2
            yield tick, status, bytes((min(track[at], 127), min(track[at + size - 1], 127)))
            running, at = status, at + size
        else:
            raise ValueError


def _timed_events(data: bytes) -> Iterator[MidiEvent]:
    at = data.index(b"MThd", 0, 256)  # a RIFF or MacBinary wrapper may come first
    kind, tracks, division = struct.unpack_from(">HHh", data, at + 8)
    events: list[tuple[int, int, bytes, int]] = []
    found = 0
    if kind > 1 and tracks > 1:
        raise ValueError
    while at + 8 <= len(data):
        name, size = struct.unpack_from(">4sI", data, at)
        at += 8 + size
        if name == b"MTrk":
            events += ((*event, found) for event in _track_events(data[at - size : at]))
            found += 1
            if at > len(data):
                raise ValueError
    if found < tracks:
        raise ValueError
    frame_rate = {29: 29.97}.get(-(division >> 8), -(division >> 8))
    tick_seconds = 0.5 / division if division >= 0 else 1 / frame_rate / (division & 0xFF)
    changed_tick, changed_at = 0, 0.0
    for tick, status, values, track in sorted(events, key=lambda event: event[0]):
        now = changed_at + (tick - changed_tick) * tick_seconds
        if status == _META and values[0] == _TEMPO and values[1:] and division > 0:
            changed_tick, changed_at = tick, now
            tick_seconds = int.from_bytes(values[1:4]) / 1e6 / division
        yield MidiEvent(now, tick / division if division > 0 else 2 * now, track, status, values)


def midi_events(data: bytes) -> list[MidiEvent]:
    """Return the events of all the tracks, in order of time."""
    try:
        events = list(_timed_events(data))
    except (ValueError, IndexError, ZeroDivisionError, struct.error):
        raise RobotDancerError("is corrupt, or not a MIDI file of type 0 or 1") from None
    if events and events[-1].seconds > _LONGEST:
        raise RobotDancerError("lasts over 6 hours; split it")
    return events


@dataclass
class _Channel:
    """What General MIDI has a synthesiser remember."""

    pedal: bool = False
    wheel: int = _CENTRE
    selected: tuple[int, int] = _NO_PARAMETER
    parameters: dict[tuple[int, int], tuple[int, int]] = field(
        default_factory=lambda: {
            _BEND_RANGE: (2, 0),
            _FINE_TUNING: (64, 0),
            _COARSE_TUNING: (64, 0),
        }
    )
    pressed: dict[int, int] = field(default_factory=lambda: defaultdict(int))
    sounding_since: dict[int, float] = field(default_factory=dict)

    @property
    def semitones(self) -> float:
        (span, cents), fine = self.parameters[_BEND_RANGE], self.parameters[_FINE_TUNING]
        tuning = self.parameters[_COARSE_TUNING][0] - 64 + (128 * fine[0] + fine[1]) / _CENTRE - 1
        return (self.wheel / _CENTRE - 1) * (span + cents / 100) + tuning

    def control(self, number: int, value: int) -> None:
        if number == _PEDAL:
            self.pedal = value >= 64
        elif number == _REGISTERED_COARSE:
            self.selected = (value, self.selected[1])
        elif number == _REGISTERED_FINE:
            self.selected = (self.selected[0], value)
        elif number in _UNREGISTERED:
            self.selected = _NO_PARAMETER
        elif number in (_DATA_COARSE, _DATA_FINE) and self.selected in self.parameters:
            coarse = self.parameters[self.selected][0]
            self.parameters[self.selected] = (
                (value, 0) if number == _DATA_COARSE else (coarse, value)
            )
        elif number == _RESET_CONTROLLERS:
            self.pedal, self.wheel, self.selected = False, _CENTRE, _NO_PARAMETER
        elif number in (_ALL_SOUND_OFF, _ALL_NOTES_OFF):
            self.pressed.clear()


def parse_midi(data: bytes) -> MidiScore:
    """Play a file through. The sustain pedal lengthens notes."""
    events = midi_events(data)
    end = events[-1].seconds if events else 0.0
    score, channels = MidiScore([], defaultdict(list)), defaultdict[int, _Channel](_Channel)
    for now, _, _, status, values in events:
        kind, number = status & 0xF0, status & 0x0F
        if kind == _SYSTEM or number == _DRUM_CHANNEL:
            continue
        channel, (key, value) = channels[number], values
        before, since = channel.semitones, channel.sounding_since
        if kind == _NOTE_ON and value:
            if since.get(key, now) < now:
                score.notes.append(MidiNote(since[key], now, key, number))
            since[key] = now
            channel.pressed[key] += 1
        elif kind in (_NOTE_ON, _NOTE_OFF):
            channel.pressed[key] = max(0, channel.pressed[key] - 1)
        elif kind == _CONTROL:
            channel.control(key, value)
        elif kind == _BEND:
            channel.wheel = 128 * value + key
        if channel.semitones != before:
            score.bends[number].append((now, channel.semitones))
        for key in [key for key in since if not (channel.pressed[key] or channel.pedal)]:
            score.notes.append(MidiNote(since.pop(key), now, key, number))
    for number, channel in channels.items():
        score.notes.extend(
            MidiNote(t, end, key, number) for key, t in channel.sounding_since.items()
        )
    score.notes.sort()
    return score
