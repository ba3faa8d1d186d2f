"""How far Gazebo may run."""

import math

from robot_dancer.settings.simulation import GAZEBO_HEAD_START

_MOST_MADE_UP = 1.0
"""Seconds of lost time that Gazebo may hurry to make up."""
_AVERAGED_OVER = 1.0
"""Seconds."""


class Pacer:
    """Holds Gazebo to a real-time factor, and to what the show has taken in.

    A show that is short of processor time thus slows Gazebo down, and its plans are still in time.

    Args:
        pace: The real-time factor to keep; infinite for as fast as the show can follow.

    Attributes:
        factor: The real-time factor that was reached lately.
    """

    def __init__(self, pace: float) -> None:
        self._pace, self.factor = min(pace, 1000.0), 0.0
        self._due, self._asked_at = 0.0, math.inf
        self._mark: tuple[float, float] | None = None

    def limit(self, now: float, reached: float, known: float, *, paused: bool) -> float:
        """Return the simulated time up to which Gazebo may run.

        Args:
            now: Seconds on a steady clock.
            reached: The simulated time of its last report.
            known: The simulated time as the show has it.
            paused: Whether Gazebo is. No time is owed for that.
        """
        passed, self._asked_at = max(now - self._asked_at, 0), now
        owed = 0 if paused else _MOST_MADE_UP * min(self._pace, 1)
        self._due = min(max(self._due, reached) + passed * self._pace, reached + owed)
        since, then = self._mark = self._mark or (now, reached)
        if now > since + _AVERAGED_OVER:
            self.factor, self._mark = (reached - then) / (now - since), (now, reached)
        return min(self._due, known + GAZEBO_HEAD_START)
