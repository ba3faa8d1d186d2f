"""Routines' songs as one stream of sound, and the place in them at any time."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.files.sound.audio import LIVE_BLOCK, AudioFile
from robot_dancer.robot.trajectory import TICK
from robot_dancer.routine import Routine
from robot_dancer.routine.place import Place, place_in

COUNT_IN = 1.6
"""Seconds of silence before a song in which its place is known, so that its first beat is too."""


class Programme:
    """The first song starts at time 0, and each has the first one's sample rate and channels.

    Songs start on the robot's ticks, as they do in a film.

    Args:
        routines: In the order in which they are played.
        gap: Seconds of silence between two songs.

    Attributes:
        starts: When each song starts, in seconds.
    """

    def __init__(self, routines: Sequence[Routine], gap: float) -> None:
        self._routines = routines
        slots = (round((each.heard.seconds + gap) / TICK) * TICK for each in routines[:-1])
        self.starts = list(accumulate(slots, initial=0.0))
        with AudioFile(routines[0].song) as file:
            first = next(file.blocks())
        self._rate, self._channels = first.rate, first.channels

    def place_at(self, time: float) -> Place:
        """Return the place at a time on the programme's clock."""
        index = max(0, int(np.searchsorted(self.starts, time + COUNT_IN, "right")) - 1)
        place = place_in(self._routines[index], time, time - self.starts[index])
        return replace(place, played=True)

    def blocks(self) -> Generator[AudioBlock, None, None]:
        """Yield the sound, from COUNT_IN before the first song."""
        count, size = -round(COUNT_IN * self._rate), round(LIVE_BLOCK * self._rate)
        for routine, start in zip(self._routines, self.starts, strict=True):
            silence = np.zeros((max(0, round(start * self._rate) - count), self._channels), "f")
            for stretches in ([silence], self._conformed(routine)):
                for stretch in stretches:
                    for at in range(0, len(stretch), size):
                        yield AudioBlock(count / self._rate, self._rate, stretch[at : at + size])
                        count += min(size, len(stretch) - at)

    def _conformed(self, routine: Routine) -> Iterator[Floats]:
        resampler = None
        with AudioFile(routine.song) as file:
            for block in file.blocks():
                samples = np.asarray(block.samples, np.float32).reshape(-1, block.channels)
                if block.channels != self._channels:
                    samples = samples.mean(axis=1, keepdims=True).repeat(self._channels, axis=1)
                if block.rate != self._rate and not resampler:
                    resampler = soxr.ResampleStream(block.rate, self._rate, self._channels)
                yield resampler.resample_chunk(samples) if resampler else samples
        if resampler:
            yield resampler.resample_chunk(np.zeros((0, self._channels), np.float32), last=True)
