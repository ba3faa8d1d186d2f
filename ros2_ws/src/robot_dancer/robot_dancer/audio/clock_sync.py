"""Tie a device's own count of time to another clock."""

import math
from collections import deque

_WINDOW = 3.0
"""Seconds over which the least delay is taken: enough to hold one prompt arrival."""
_LARGEST_SLEWED_ERROR = 0.02
"""Seconds. A larger error is a step in one of the clocks, and is put right at once."""
_SLEW_RATE = 0.002
"""Seconds a second by which the offset may move: well above any crystal's drift."""


class ClockSync:
    """Turns device time into clock time, free of arrival jitter and following drift.

    Data is never early, so the least delay seen lately is taken for the true offset.
    """

    def __init__(self) -> None:
        self._delays: deque[tuple[float, float]] = deque()
        self._offset = math.nan
        self._last = -math.inf

    def restart(self) -> None:
        """Forget the offset, since the count has lost its place."""
        self._delays.clear()
        self._offset = math.nan

    def stamp(self, device_time: float, arrival: float) -> float:
        """Return the clock time of `device_time`, whose data came at clock time `arrival`."""
        if device_time < self._last:
            self.restart()
        delay = arrival - device_time
        while self._delays and self._delays[-1][1] >= delay:
            self._delays.pop()
        self._delays.append((device_time, delay))
        while self._delays[0][0] < device_time - _WINDOW:
            self._delays.popleft()
        error, most = self._delays[0][1] - self._offset, _SLEW_RATE * (device_time - self._last)
        self._last = device_time
        if abs(error) < _LARGEST_SLEWED_ERROR:
            self._offset += min(max(error, -most), most)
        else:
            self._offset = self._delays[0][1]
        return device_time + self._offset


class SampleClock:
    """Stamps blocks of sound by counting their samples."""

    def __init__(self, rate: int) -> None:
        self._rate, self._count = rate, 0
        self._sync = ClockSync()

    def stamp(self, frames: int, arrival: float, *, after_loss: bool = False) -> float:
        """Return the time of the first sample of a block that was complete at `arrival`."""
        if after_loss:
            self._sync.restart()
        self._count += frames
        return self._sync.stamp(self._count / self._rate, arrival) - frames / self._rate
