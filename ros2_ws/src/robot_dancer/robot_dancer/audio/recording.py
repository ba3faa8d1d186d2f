"""A whole recording in mono, for the methods that may look ahead."""

from collections.abc import Iterable, Iterator

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.block import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.errors import RobotDancerError

LONGEST, LONGEST_FOR_PAPERS = 6 * 3600.0, 3600.0
"""Seconds. The default methods keep little of each frame, and the papers' keep all the sound."""

_CHUNK = RATE
"""Samples given at once, which stay in the processor's cache."""


class Recording:
    """Read once, from its first sample. Lost stretches become silence, so no time shifts.

    Attributes:
        start: The time of the first sample, once it has been read.
        seconds: How much has been read; the whole length, once `chunks` has ended.
    """

    def __init__(
        self, blocks: Iterable[AudioBlock], rate: int = RATE, longest: float = LONGEST
    ) -> None:
        self.seconds, self._rate, self._longest = 0.0, rate, longest
        self.start = 0.0
        self._stream = self._conditioned(blocks)

    def _conditioned(self, blocks: Iterable[AudioBlock]) -> Iterator[Floats]:
        conditioner, count = None, 0
        for block in blocks:
            start = self.start = block.time if conditioner is None else self.start
            if block.end - start > self._longest:
                hours = f"{self._longest / 3600:g} h"
                raise RobotDancerError(f"is too long for this method ({hours}); split it")
            if conditioner is None or not conditioner.continues_with(block):
                conditioner = Conditioner(block, self._rate)
                lost = round((block.time - start) * self._rate) - count
                count += max(0, lost)
                yield np.zeros(max(0, lost), np.float32)
            samples = conditioner.process(block)
            count += len(samples)
            self.seconds = max(block.end - start, count / self._rate)
            yield samples
        if conditioner:
            yield conditioner.flush()[: max(0, round(self.seconds * self._rate) - count)]

    def chunks(self, then_silence: float = 0.0) -> Iterator[Floats]:
        """Yield all the sound, about a second at a time, and then so many seconds of silence."""
        for samples in self._stream:
            yield from (samples[at : at + _CHUNK] for at in range(0, len(samples), _CHUNK))
        yield np.zeros(round(then_silence * self._rate), np.float32)

    def samples(self) -> Floats:
        """Return all the sound."""
        return np.concatenate(list(self.chunks()))
