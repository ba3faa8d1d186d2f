"""What the pitch listeners give."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import KEYS, LOWEST, hertz

ROW_PERIOD = 0.01
BASS_KEYS = 40
"""The lowest keys, up to middle C at 262 Hz, in which a bass is looked for."""

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Pitches:
    """A run of frames, the first of which describes `time`. The fields follow Pitches.msg.

    Attributes:
        delay: The most sound, in seconds past a frame's time, that went into it.
        tuning: [frames] cents by which the music is above A 440.
        salience: [frames, 88] probability that each of the piano's keys is sounding.
        sounding: [frames, 88] the keys that the note tracker holds to be on.
        bass: [frames, 40] probability that each key is the lowest; the rest is "no bass".
    """

    time: float
    frame_period: float
    delay: float
    tuning: Floats
    salience: Floats
    sounding: Flags
    bass: Floats

    @property
    def decided_at(self) -> float:
        """The time of the last sound that may have been used."""
        return self.time + (len(self.salience) - 1) * self.frame_period + self.delay


class HeardNote(NamedTuple):
    """A MIDI note number, and when it sounds in seconds."""

    start: float
    end: float
    key: int


@dataclass(frozen=True)
class PianoRoll:
    """The notes of a stretch of sound, with a row every 10 ms from row `first`.

    Attributes:
        sounding: [rows, 88] which keys are on.
        struck: [rows, 88] where a key that is on is played again.
        tuning: [rows] cents by which the music is above A 440.
    """

    sounding: Flags
    struck: Flags
    tuning: Floats
    first: int = 0

    @classmethod
    def joined(cls, rolls: "list[PianoRoll]") -> "PianoRoll":
        """Put consecutive stretches together."""
        none = np.zeros((0, len(KEYS)), bool)
        return cls(
            np.concatenate([none, *(roll.sounding for roll in rolls)]),
            np.concatenate([none, *(roll.struck for roll in rolls)]),
            np.concatenate([np.zeros(0), *(roll.tuning for roll in rolls)]),
        )

    @property
    def times(self) -> Floats:
        """Each row's time in seconds."""
        return (self.first + np.arange(len(self.sounding))) * ROW_PERIOD

    def frequencies(self) -> list[Floats]:
        """Return each row's pitches in Hz, rising."""
        rows, keys = np.nonzero(self.sounding)
        every = hertz(KEYS[keys] + self.tuning[rows] / 100)
        ends = np.append(0, np.cumsum(self.sounding.sum(axis=1))).tolist()
        return [every[start:end] for start, end in pairwise(ends)]

    def notes(self) -> list[HeardNote]:
        """Return the notes in order of their starts."""
        on, again = (np.pad(rows, ((1, 1), (0, 0))).T for rows in (self.sounding, self.struck))
        unbroken = on[:, 1:] & on[:, :-1] & ~again[:, 1:]
        (keys, starts), (_, ends) = (
            np.nonzero(side & ~unbroken) for side in (on[:, 1:], on[:, :-1])
        )
        times = (np.column_stack([starts, ends]) + self.first) * ROW_PERIOD
        return sorted(map(HeardNote, *times.T.tolist(), (keys + LOWEST).tolist()))
