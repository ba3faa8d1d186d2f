"""The gate for sinks that are sent whole trajectories, not one pose a tick."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import TICK, Trajectory
from robot_dancer.safety.follower import Follower

_HORIZON = 8.0
"""Seconds of a trajectory that one plan covers: enough for a beat, a hold and a bow."""
_LONGEST_SETTLING = 10.0
"""Seconds after which a plan that has not found its way back to standing is ended."""
_FEWEST_TICKS = 6
"""Ticks in the shortest plan, which gives a robot in motion time to show that it is."""
_STANDING = 1e-6
"""Radians from the standing pose that are only rounding."""
_ON_A_TICK = 1e-3
"""Of a tick, how far rounding may put a time before the tick that it means."""


class Lookahead:
    """Runs a follower into the future, and winds it back when the plan changes.

    Whatever it gives ends standing, so a robot that hears nothing more still ends up safe.
    Times must be on a clock that runs as the robot does. The system clock, which may be set, is
    not one: after a step, the look-ahead would be wrong about where the robot is.

    Attributes:
        follower: Takes the trajectories.
        sent: What the robot is taken to be doing: the last plan, unless the sink puts here what
            it really sent. None while the robot is at rest.
        renew_at: When to ask again for a plan that was cut short.
    """

    def __init__(self, body: Body, *, footwork: bool = False) -> None:
        self.follower = Follower(body, footwork=footwork)
        self.sent: Trajectory | None = None
        self.renew_at = np.inf
        self._stand = self._resting = body.stand

    def restart(self, pose: Floats | None = None) -> None:
        """Forget every plan; the robot is at rest in a safe pose, by default standing."""
        self.follower.abandon()
        self.sent, self.renew_at = None, np.inf
        self._resting = self._stand if pose is None else pose

    @property
    def ends_standing(self) -> bool:
        """Whether the robot stands once it has done what it was sent."""
        return self._stands(self.sent.poses[-1] if self.sent else self._resting)

    def plan(self, start: float) -> Trajectory:
        """Return safe poses a TICK apart that carry on from `sent`, at the last tick by `start`."""
        follower = self.follower
        before = pose = self._resting
        if self.sent:  # stay on the same ticks, so that the gate sees the true velocity
            first = self.sent.times[0]
            start = first + ((start - first) / TICK + _ON_A_TICK) // 1 * TICK
            before, pose = self.sent.at(np.array([start - TICK, start]))
        follower.rewind(pose, before)
        follower.forget_before(start)
        poses = [pose, follower.step(start + TICK)]
        self.renew_at = start + _HORIZON / 2 if follower.end > start + _HORIZON else np.inf
        busy_until = min(follower.end, start + _HORIZON)
        while (time := start + len(poses) * TICK) < max(start, busy_until) + _LONGEST_SETTLING:
            poses.append(follower.step(time if time < start + _HORIZON else np.inf))
            if time > busy_until and len(poses) >= _FEWEST_TICKS and self._stands(poses[-1]):
                break
        self.sent = Trajectory(start + np.arange(len(poses)) * TICK, np.array(poses))
        return self.sent

    def _stands(self, pose: Floats) -> bool:
        return bool(abs(pose - self._stand).max() < _STANDING)
