"""Whether a clock keeps real time, which a simulator's may not."""

import math
import time
from collections import deque
from collections.abc import Callable

_MOST_SLIP = 0.06
"""Seconds by which it may gain or lose."""
_FORGIVEN = 0.5
"""Seconds within which it may make up for a stall."""
_PROVEN_AFTER = 2.0
"""Seconds for which a clock that has slipped must keep time again."""


class RealTime:
    """Smooths a clock that comes in steps, for a loudspeaker, which cannot slow down with it."""

    def __init__(
        self, clock: Callable[[], float], steady: Callable[[], float] = time.monotonic
    ) -> None:
        self._clock, self._steady = clock, steady
        self._offsets: deque[tuple[float, float]] = deque()
        self._offset, self._slipped_at = math.nan, -math.inf

    def now(self) -> tuple[float, bool]:
        """Return the clock's time, and whether it has lately run at the speed of real time."""
        real = self._steady()
        self._offsets.append((real, self._clock() - real))
        while self._offsets[0][0] < real - _FORGIVEN:
            self._offsets.popleft()
        offset = max(each for _, each in self._offsets)  # a reading is late, and never early
        if not abs(offset - self._offset) < _MOST_SLIP:
            self._slipped_at = -math.inf if math.isnan(self._offset) else real
            self._offset = offset
        return real + offset, real > self._slipped_at + _PROVEN_AFTER
