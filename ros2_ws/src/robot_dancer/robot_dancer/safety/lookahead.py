"""The gate for sinks that are sent whole trajectories, not one pose a tick."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import TICK, Trajectory
from robot_dancer.safety.follower import Follower
from robot_dancer.safety.rules import Rules

_HORIZON = 8.0
"""Seconds of a trajectory that one plan covers: enough for a beat, a hold and a bow."""
_LONGEST_SETTLING = 10.0
"""Seconds after which a plan that has not found its way back to standing is ended."""
_FEWEST_TICKS = 6
"""Ticks in the shortest plan, which gives a robot in motion time to show that it is."""
_ROUNDING = 1e-6
"""Radians between two poses that are only rounding."""
_ON_A_TICK = 1e-3
"""Of a tick, how far rounding may put a time before the tick that it means."""


class Lookahead:
    """Runs a follower into the future, and winds it back when the plan changes.

    Whatever it gives ends standing, so a robot that hears nothing more still ends up safe.
    Times must be on a clock that runs as the robot does. The system clock, which may be set, is
    not one: after a step, the look-ahead would be wrong about where the robot is.

    Attributes:
        follower: Holds the trajectories, and counts the gate's objections.
        sent: What the robot is taken to be doing: the last plan, unless the sink puts here what
            it really sent. None while the robot is at rest.
        renew_at: When to ask again for a plan that was cut short.
    """

    def __init__(self, body: Body, *, footwork: bool = False) -> None:
        self.follower = Follower(body, footwork=footwork)
        self.sent: Trajectory | None = None
        self.renew_at = np.inf
        self._body, self._rules = body, Rules(body, footwork=footwork)
        self._stand = self._resting = body.stand
        self._latest: Trajectory | None = None

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on."""
        self.follower.follow(trajectory)
        poses = np.where(self._body.is_present, trajectory.poses, self._stand)
        self._latest = Trajectory(trajectory.times, poses)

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
        latest = self._latest if self._latest and self._latest.times[-1] == follower.end else None
        while (time := start + len(poses) * TICK) < max(start, busy_until) + _LONGEST_SETTLING:
            poses.append(follower.step(time if time < start + _HORIZON else np.inf))
            if (
                latest
                and latest.times[0] + TICK < time < busy_until
                and self._is_on(latest, time, poses)
            ):
                ticks = np.arange(len(poses), (busy_until - start) // TICK + 1)
                poses += self._passed_whole(poses, latest.at(start + ticks * TICK))
                latest = None
            if time > busy_until and len(poses) >= _FEWEST_TICKS and self._stands(poses[-1]):
                break
        self.sent = Trajectory(start + np.arange(len(poses)) * TICK, np.array(poses))
        return self.sent

    def _is_on(self, trajectory: Trajectory, time: float, poses: list[Floats]) -> bool:
        return bool(
            abs(trajectory.at(np.array([time - TICK, time])) - poses[-2:]).max() < _ROUNDING
        )

    def _passed_whole(self, poses: list[Floats], rest: Floats) -> list[Floats]:
        """Return the rest of a trajectory if it breaks no rule, which is quicker judged at once."""
        motion, gate = np.vstack([*poses[-2:], rest]), self.follower.gate
        if not len(rest) or self._rules.moving(motion, gate.placed.copy()):
            return []
        self.follower.rewind(motion[-1], motion[-2])
        return list(rest)

    def _stands(self, pose: Floats) -> bool:
        return bool(abs(pose - self._stand).max() < _ROUNDING)
