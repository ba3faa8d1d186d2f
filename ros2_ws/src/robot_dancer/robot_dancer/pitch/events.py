"""What the pitch listeners give."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import KEYS, LOWEST, hertz

ROW_PERIOD = 0.01
"""Seconds between the rows of a piano roll, as in MIREX's multi-F0 task."""
BASS_KEYS = 40
"""The lowest keys, up to middle C at 262 Hz, in which a bass is looked for."""

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Pitches:
    """A run of frames, the first of which describes `time`. The fields follow Pitches.msg.

    Attributes:
        time: In seconds.
        frame_period: Seconds from one frame to the next.
        delay: The most sound, in seconds past a frame's time, that went into it.
        tuning: [frames] cents by which the music is above A 440.
        salience: [frames, 88] probability that each of the piano's keys is sounding.
        sounding: [frames, 88] the keys that the note tracker holds to be on.
        bass: [frames, 40] probability that each key is the lowest; the rest is "no bass".

    Example:
        >>> off = np.zeros((3, 88))
        >>> Pitches(1.0, 0.025, 0.05, np.zeros(3), off, off > 0, off[:, :40]).decided_at
        1.1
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
    """A note that was heard.

    Attributes:
        start: In seconds.
        end: In seconds.
        key: A MIDI note number; 60 is middle C.

    Example:
        >>> HeardNote(start=0.5, end=1.0, key=69).key
        69
    """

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
        first: The number of the first row, counted from the start of the sound.

    Example:
        >>> sounding = np.zeros((100, 88), bool)
        >>> sounding[20:50, 69 - 21] = True  # the lowest key is MIDI note 21
        >>> roll = PianoRoll(sounding, np.zeros_like(sounding), tuning=np.zeros(100))
        >>> roll.notes(), roll.frequencies()[30].tolist()
        ([HeardNote(start=0.2, end=0.5, key=69)], [440.0])
    """

    sounding: Flags
    struck: Flags
    tuning: Floats
    first: int = 0

    @classmethod
    def joined(cls, rolls: "list[PianoRoll]") -> "PianoRoll":
        """Put stretches together.

        Args:
            rolls: Consecutive stretches, from the start of a sound.

        Returns:
            One roll with all their rows.
        """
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
