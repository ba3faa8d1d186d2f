"""How old and how frequent a camera's skeletons are."""

import statistics
from collections import deque
from itertools import pairwise

_LEAST_RATE = 12.0
"""Frames a second below which a dancer's stops fall between frames. A Kinect gives 5, 15 or 30."""
_FRAMES = 15
"""Frames that a median is taken over, so that a dancer's absence does not count as a low rate."""
_FEWEST_FRAMES = 5


class SkeletonTiming:
    """The median age and rate of the last few frames."""

    def __init__(self) -> None:
        self._frames: deque[tuple[float, float]] = deque(maxlen=_FRAMES)

    def add(self, stamp: float, now: float) -> None:
        """Note a frame's stamp, and the time at which its skeletons were ready."""
        if not self._frames or stamp != self._frames[-1][0]:
            self._frames.append((stamp, now - stamp))

    @property
    def known(self) -> bool:
        """Whether there have been enough frames to tell."""
        return len(self._frames) >= _FEWEST_FRAMES

    @property
    def age(self) -> float:
        """Seconds from a frame's stamp to its skeletons."""
        return statistics.median(age for _, age in self._frames.copy())

    @property
    def rate(self) -> float:
        """Frames a second."""
        frames = self._frames.copy()  # another thread may be adding to them
        return 1 / statistics.median(abs(new - old) for (old, _), (new, _) in pairwise(frames))

    @property
    def too_slow(self) -> bool:
        """Whether frames are too few to follow a dancer by."""
        return self.known and self.rate < _LEAST_RATE

    def readings(self) -> dict[str, object]:
        """Return the figures for /diagnostics."""
        if not self.known:
            return {}
        return {"skeleton age (ms)": round(1000 * self.age), "frames a second": round(self.rate, 1)}
