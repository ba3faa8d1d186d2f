"""From announced beats to MIDI's Start, Timing Clock and Stop."""

import math
from collections import deque

TICKS_PER_BEAT = 24
CLOCK, START, STOP = 0xF8, 0xFA, 0xFC

_BEATS_UNANNOUNCED = 2
"""For how many beats the clock runs on by itself, before it stops."""
_LEAST_SHARE = 0.5
"""Of their usual spacing, to which ticks may be hurried to meet a beat."""


class ClockSchedule:
    """Each announced beat falls on a 24th tick, and the ticks up to it are evenly spaced.

    So a follower's count of beats stays whole, whatever the tempo does. Ticks begin with the first
    beat, and Start comes before the first downbeat, or at once if the bars are unknown.
    """

    def __init__(self) -> None:
        self._beats: deque[tuple[int, float, bool]] = deque()  # tick, time, and whether to start
        self._tick, self._sent_at, self._spacing = -1, -math.inf, math.nan
        self._stops_at, self._is_running, self._is_started = 0, False, False

    def announce(self, time: float, period: float, *, may_start: bool) -> None:
        """Take a beat's time and period in seconds, and whether a follower may start on it."""
        self._spacing = period / TICKS_PER_BEAT
        last, at = self._beats[-1][:2] if self._beats else (self._tick, self._sent_at)
        if not self._is_running:
            tick, self._is_running = last + 1, True
        else:
            wanted = (time - at) / self._spacing
            beats = max(round((last + wanted) / TICKS_PER_BEAT), last // TICKS_PER_BEAT + 1)
            if wanted < _LEAST_SHARE * ((tick := beats * TICKS_PER_BEAT) - last):
                return  # too soon to be met; the next beat will be
        self._beats.append((tick, time, may_start))
        self._stops_at = tick + _BEATS_UNANNOUNCED * TICKS_PER_BEAT

    @property
    def next_time(self) -> float:
        """When `take` is next due; infinite while the clock is stopped."""
        if not self._beats:
            return self._sent_at + self._spacing if self._is_running else math.inf
        tick, time, _ = self._beats[0]
        left = tick - self._tick
        return time if left == 1 else self._sent_at + (time - self._sent_at) / left

    def take(self) -> list[int]:
        """Return the status bytes that are due at `next_time`."""
        if self._tick + 1 == self._stops_at:
            self._is_running = False
            return self.stop()
        self._sent_at, self._tick = self.next_time, self._tick + 1
        on_a_beat = self._beats and self._beats[0][0] == self._tick
        if on_a_beat and self._beats.popleft()[2] and not self._is_started:
            self._is_started = True
            return [START, CLOCK]
        return [CLOCK]

    def stop(self) -> list[int]:
        """Return a Stop, if there has been a Start."""
        was_started, self._is_started = self._is_started, False
        return [STOP] * was_started
