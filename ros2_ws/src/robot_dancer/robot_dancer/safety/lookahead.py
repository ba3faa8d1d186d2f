"""The gate for sinks that are sent whole trajectories, not one pose a tick."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import TICK, Trajectory
from robot_dancer.safety.follower import Follower

_HORIZON = 8.0
_LONGEST_SETTLING = 10.0


class Lookahead:
    """Runs a follower into the future, and winds it back when the plan changes.

    Whatever it gives ends standing, so a robot that hears nothing more still ends up safe.
    """

    def __init__(self, body: Body) -> None:
        self.follower = Follower(body)
        self._sent: Trajectory | None = None
        self._stand = self._resting = body.stand
        self.renew_at = np.inf

    def restart(self, pose: Floats | None = None) -> None:
        """Forget every plan; the robot is at rest in a safe pose, by default standing."""
        self.follower.abandon()
        self._sent, self.renew_at = None, np.inf
        self._resting = self._stand if pose is None else pose

    def plan(self, start: float) -> Trajectory:
        """Return safe poses a TICK apart that carry on, at `start`, from the last ones given.

        A plan too long to give at once is cut short, and `renew_at` says when to ask again.
        """
        follower = self.follower
        if self._sent:  # stay on the same ticks, so that the gate sees the true velocity
            start = self._sent.times[0] + (start - self._sent.times[0]) // TICK * TICK
        before, pose = (
            self._sent.at(np.array([start - TICK, start])) if self._sent else [self._resting] * 2
        )
        follower.rewind(pose, before)
        follower.forget_before(start)
        self.renew_at = start + _HORIZON / 2 if follower.end > start + _HORIZON else np.inf
        busy_until, poses = min(follower.end, start + _HORIZON), [pose]
        while (time := start + len(poses) * TICK) < max(start, busy_until) + _LONGEST_SETTLING:
            poses.append(follower.step(time if time < start + _HORIZON else np.inf))
            if time > busy_until and len(poses) > 5 and abs(poses[-1] - self._stand).max() < 1e-6:
                break
        self._sent = Trajectory(start + np.arange(len(poses)) * TICK, np.array(poses))
        return self._sent
