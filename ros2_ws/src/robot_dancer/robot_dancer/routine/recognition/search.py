"""A coarse matched filter over every place in every song, at every speed, to nominate a few."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import vector_kernel
from robot_dancer.routine.recognition.ear import STEP_FRAMES, Ear
from robot_dancer.routine.recognition.features import PARTIAL_PERIOD
from robot_dancer.routine.recognition.fingerprint import POOLED, Fingerprint, pooled

STEPS_PER_SEARCH = 2
_PERIOD = POOLED * PARTIAL_PERIOD
_FRAMES = STEPS_PER_SEARCH * STEP_FRAMES // POOLED
_KEEP = math.exp(-_PERIOD / 2.5)  # old evidence fades in 2.5 s

_PITCHES = (0.94, 0.955, 0.97, 0.985, 1.0, 1.015, 1.03, 1.045, 1.06)
_WAYS = (
    *((each, each) for each in _PITCHES),
    *((each, 1.0) for each in (0.95, 0.975, 1.025, 1.05)),
)
"""(speed, pitch): as on a turntable, and then with the key locked."""
_SPEEDS = np.array([speed for speed, _ in _WAYS])
_PITCH_OF_WAY = np.array([_PITCHES.index(pitch) for _, pitch in _WAYS])
_APART = 3  # searched frames on each side that belong to one peak
_NEARLY = 0.85  # of the best score, at which a place may be the same passage again


class Guess(NamedTuple):
    """A song is at `position` seconds at the newest frame, played at this speed and pitch."""

    song: int
    position: float
    speed: float
    pitch: float


@vector_kernel
def _accumulate(scores: Floats, likeness: Floats, pitches: Ints, advances: Ints) -> None:
    """Move each way's scores [ways, places] on by its advances [ways, frames], adding to them."""
    count, keep = scores.shape[1], np.float32(_KEEP)
    tiny = np.float32(1e-20)  # keeps denormals away in a long silence
    before = np.zeros(count + 2, np.float32)
    for way in range(len(scores)):
        row = scores[way]
        for frame in range(advances.shape[1]):
            moved = before[advances[way, frame] :]
            moved_from = likeness[pitches[way] * advances.shape[1] + frame]
            before[:2] = 0
            for place in range(count):
                moved[place] = row[place]
            for place in range(count):
                row[place] = keep * before[place] + moved_from[place] - tiny


class Search:
    """Keeps a fading sum of correlations along each diagonal of heard frames against a song's."""

    def __init__(self, songs: Sequence[Fingerprint]) -> None:
        self._songs = [song.coarse for song in songs]
        self._scores = [np.zeros((len(_WAYS), song.shape[1]), np.float32) for song in self._songs]
        self._frames = 0

    def hear(self, ear: Ear) -> None:
        """Take the last STEPS_PER_SEARCH steps."""
        heard = np.concatenate([pooled(ear.newest(_FRAMES * POOLED, pitch)) for pitch in _PITCHES])
        frames = self._frames + np.arange(_FRAMES + 1)
        advances = np.diff(np.rint(_SPEEDS[:, None] * frames).astype(np.intp))
        self._frames += _FRAMES
        for song, scores in zip(self._songs, self._scores, strict=True):
            _accumulate(scores, heard @ song, _PITCH_OF_WAY, advances)

    def nominees(self, count: int, expected: Sequence[float]) -> list[Guess]:
        """Return the best few places, and the best one's repeat that is nearest to the expected.

        Args:
            count: How many of the best.
            expected: For each song, the position in seconds at which it would be least surprising.
        """
        bests = [scores.max(axis=0) for scores in self._scores]
        peaks = np.array([best.max(initial=0) for best in bests])
        if not peaks.max(initial=0) > 0:
            return []
        song = int(peaks.argmax())
        padded = np.pad(bests[song], 1)
        tops = bests[song] >= np.maximum(np.maximum(padded[:-2], padded[2:]), _NEARLY * peaks[song])
        repeats = np.flatnonzero(tops)
        found = [(song, int(repeats[abs(repeats * _PERIOD - expected[song]).argmin()]))]
        while len(found) <= count:
            song, place = found[-1]
            bests[song][max(0, place - _APART) : place + _APART + 1] = 0
            peaks[song] = bests[song].max()
            if not peaks[song := int(peaks.argmax())] > 0:
                break
            found.append((song, int(bests[song].argmax())))
        return [
            Guess(song, (place + 1) * _PERIOD - PARTIAL_PERIOD, *_WAYS[self._way(song, place)])
            for song, place in found
        ]

    def _way(self, song: int, place: int) -> int:
        return int(self._scores[song][:, place].argmax())
