"""Join a plan that is not where the robot is."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot.segment import Segment
from robot_dancer.robot.trajectory import TICK

_TIME, _TIME_PER_RADIAN = 0.25, 0.6
"""Seconds in which an error fades, and how many more for each radian of it."""
_NEAR = 0.5
"""Radians of error within which the robot keeps the plan's rhythm as it joins."""
_COASTING_TIME = 0.08
"""Seconds in which its own motion dies away otherwise: four ticks, so there is no jolt."""


class Easing:
    """Starts from the last two poses of the robot and of the plan, the second at `time`.

    Near the plan, the robot moves with it while the error fades, and so stays in time. Far from
    it, that sum could be any pose at all, so the robot fades from where it is into the plan.
    """

    def __init__(
        self, time: float, robot: tuple[Floats, Floats], plan: tuple[Floats, Floats]
    ) -> None:
        self._pose, self._velocity = robot[1], (robot[1] - robot[0]) / TICK
        error, nothing = robot[1] - plan[1], np.zeros_like(robot[1])
        drift, end = (
            self._velocity - (plan[1] - plan[0]) / TICK,
            time + _TIME + _TIME_PER_RADIAN * abs(error).max(),
        )
        self._error = Segment(time, end, nothing, nothing, nothing, (time, error, drift))
        self._near = abs(error).max() < _NEAR

    def applied(self, time: float, target: Floats) -> Floats:
        """Return what to aim at when the plan is at `target`."""
        if time >= self._error.end:
            return target
        if self._near:
            return np.asarray(target + self._error.at(np.array([time]))[0])
        elapsed = time - self._error.start
        coasted = self._pose + self._velocity * _COASTING_TIME * -np.expm1(
            -elapsed / _COASTING_TIME
        )
        share = elapsed / (self._error.end - self._error.start)
        return np.asarray(coasted + (target - coasted) * share**2 * (3 - 2 * share))
