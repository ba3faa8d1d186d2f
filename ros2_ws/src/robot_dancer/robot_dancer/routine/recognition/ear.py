"""The last few seconds of a room's sound, in the form in which songs are compared with it."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.routine.recognition.features import (
    A_ROOM,
    ONSET_BANDS,
    ONSET_HOP,
    PARTIAL_BANDS,
    PARTIAL_HOP,
    PARTIAL_PERIOD,
    PARTIAL_WINDOW,
    Onsets,
    Partials,
    bands_at,
)

STEP_FRAMES = 4
STEP = STEP_FRAMES * PARTIAL_PERIOD
"""Seconds of sound that are taken at once, whatever the blocks' size."""
KEPT_FRAMES = 200
"""Frames of partials that are remembered: 8 s."""
ONSETS_PER_FRAME = PARTIAL_HOP // ONSET_HOP
LOOK_AHEAD = PARTIAL_WINDOW / 2 / RATE
"""Seconds of sound that have been read past the centre of the newest frame."""

_NOTHING = 1e-3  # the squared length of a frame in which nothing happens
_SILENT_LEVEL = -30.0


class Ear:
    """Takes 16 kHz sound a STEP at a time.

    Attributes:
        time: The centre of the newest frame of both kinds, in seconds from the first sample.
        onsets: [KEPT_FRAMES * ONSETS_PER_FRAME, ONSET_BANDS], of mean squared length 1.
        levels: [KEPT_FRAMES], as in `PartialFrames`.
        depths: Likewise.
    """

    def __init__(self) -> None:
        self._partials, self._onsets = Partials(A_ROOM), Onsets(A_ROOM)
        self._unread: Floats = np.zeros(0, np.float32)
        self._wanted = (STEP_FRAMES - 1) * PARTIAL_HOP + PARTIAL_WINDOW // 2
        self._changes = np.zeros((KEPT_FRAMES, PARTIAL_BANDS * A_ROOM.finer), np.float32)
        self._rises = np.zeros((KEPT_FRAMES * ONSETS_PER_FRAME, ONSET_BANDS), np.float32)
        self._frames = self._onset_frames = 0
        self._at_pitch: dict[float, Floats] = {}
        self.time, self.onsets = 0.0, self._rises
        self.levels: Floats = np.full(KEPT_FRAMES, _SILENT_LEVEL)
        self.depths: Floats = np.zeros(KEPT_FRAMES)

    def add(self, samples: Floats) -> None:
        """Queue sound."""
        self._unread = np.concatenate([self._unread, samples])

    def step(self) -> bool:
        """Take the next STEP of the sound, and tell whether there was as much."""
        if len(self._unread) < self._wanted:
            return False
        samples, self._unread = self._unread[: self._wanted], self._unread[self._wanted :]
        self._wanted = STEP_FRAMES * PARTIAL_HOP
        changes, levels, depths = self._partials.process(samples)
        rises = self._onsets.process(samples)
        self.depths = np.concatenate([self.depths[len(depths) :], depths])
        self.levels = np.concatenate([self.levels[len(levels) :], levels])
        changes /= np.sqrt((changes**2).sum(axis=1, keepdims=True) / A_ROOM.finer + _NOTHING)
        self._changes = np.concatenate([self._changes[len(changes) :], changes])
        self._rises = np.concatenate([self._rises[len(rises) :], rises])
        self._frames += len(changes)
        self._onset_frames += len(rises)
        self.time = (self._frames - 1) * PARTIAL_PERIOD
        newer = self._onset_frames - 1 - (self._frames - 1) * ONSETS_PER_FRAME
        onsets = self._rises[: len(self._rises) - newer]
        self.onsets = onsets / np.sqrt((onsets**2).sum(axis=1).mean() + _NOTHING)
        self._at_pitch = {}
        return True

    def partials(self, pitch: float) -> Floats:
        """Return [KEPT_FRAMES, PARTIAL_BANDS] of length 1, with frequencies divided by `pitch`."""
        if pitch not in self._at_pitch:
            self._at_pitch[pitch] = self._changes.take(bands_at(pitch), axis=1)
        return self._at_pitch[pitch]

    def newest(self, count: int, pitch: float) -> Floats:
        """Return only the last few rows of `partials`."""
        return self._changes[-count:].take(bands_at(pitch), axis=1)
