"""Music as notes and labels, before it has a sound."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import mido
import numpy as np
from numpy.typing import NDArray

DRUM_CHANNEL = 9
CLIP_SECONDS = 30.0


class Note(NamedTuple):
    """Times are in the unit of whatever holds the note."""

    start: float
    end: float
    pitch: int
    velocity: int


class Span(NamedTuple):
    """A chord, in Harte syntax, and how long it holds."""

    start: float
    end: float
    label: str


@dataclass
class Part:
    """One General MIDI instrument, or a drum kit."""

    program: int
    notes: list[Note]
    volume: int = 100
    drums: bool = False


@dataclass
class Score:
    """A clip, with times in seconds. `beats` is [N, (seconds, bar position)]."""

    parts: list[Part]
    beats: NDArray[np.float64]
    chords: list[Span] = field(default_factory=list)
    key: str = ""

    def write_midi(self, path: Path) -> None:
        """Write a file whose tick is one millisecond."""
        channels = (channel for channel in range(16) if channel != DRUM_CHANNEL)
        events = []
        for part in self.parts:
            channel = DRUM_CHANNEL if part.drums else next(channels)
            events.append(
                (0, mido.Message("program_change", channel=channel, program=part.program))
            )
            events.append(
                (0, mido.Message("control_change", channel=channel, control=7, value=part.volume))
            )
            for start, end, pitch, velocity in part.notes:
                if 0 <= start < CLIP_SECONDS and 0 <= pitch < 128:
                    on = mido.Message("note_on", channel=channel, note=pitch, velocity=velocity)
                    off = mido.Message("note_off", channel=channel, note=pitch)
                    release = max(min(end, CLIP_SECONDS), start + 0.02)
                    events += [(round(start * 1000), on), (round(release * 1000), off)]
        track, now = mido.MidiTrack(), 0
        for tick, message in sorted(events, key=lambda e: (e[0], e[1].type == "note_on")):
            message.time, now = tick - now, tick
            track.append(message)
        mido.MidiFile(ticks_per_beat=500, tracks=[track]).save(path)
