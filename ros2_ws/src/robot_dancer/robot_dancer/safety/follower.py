"""What every sink does with trajectories: splice them, sample them, and pass the gate."""

import math
from collections import deque

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import TICK, Trajectory
from robot_dancer.safety.approach import approach
from robot_dancer.safety.easing import Easing
from robot_dancer.safety.gate import SafetyGate

_HOLD = 0.5
_JOINED = 0.03
_SETTLING_SPEED = 0.8
_SETTLING_RATE = 5.0
_ON_THE_WAY = np.linspace(0.02, 0.9, 12)
_ARMS_SPREAD = {"LShoulderRoll": 1.2, "RShoulderRoll": -1.2, "LElbowRoll": -0.1, "RElbowRoll": 0.1}
_BACKLOG = 64


class Follower:
    """Gives a safe pose for each tick. When the trajectories run out, it settles and stands.

    Attributes:
        objections: How many ticks the gate has changed.
        last_objection: The reason for the latest of them.
    """

    def __init__(self, body: Body) -> None:
        self._body, self.gate = body, SafetyGate(body)
        self._trajectories: deque[Trajectory] = deque(maxlen=_BACKLOG)
        self._current: Trajectory | None = None
        self._goal: Trajectory | None = None
        self._easing: Easing | None = None
        self.objections = 0
        self.last_objection = ""

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on."""
        if self._body.absent:
            poses = np.where(self._body.is_present, trajectory.poses, self._body.stand)
            trajectory = Trajectory(trajectory.times, poses)
        # The way to a single point depends on where the robot is, so it waits for the next step.
        self._goal = trajectory if len(trajectory.times) == 1 else None
        if self._goal:
            return
        while self._trajectories and self._trajectories[-1].times[0] >= trajectory.times[0]:
            self._trajectories.pop()
        self._trajectories.append(trajectory)

    def abandon(self) -> None:
        """Drop every plan."""
        self._trajectories.clear()
        self._goal = None

    def forget_before(self, time: float) -> None:
        """Drop what has been replaced by `time`."""
        while len(self._trajectories) > 1 and self._trajectories[1].times[0] <= time:
            self._trajectories.popleft()

    @property
    def end(self) -> float:
        """When the plan runs out."""
        return float(self._trajectories[-1].times[-1]) if self._trajectories else -math.inf

    def step(self, time: float) -> Floats:
        """Return the pose for `time`, which is one TICK after the last."""
        if goal := self._goal:
            self.abandon()
            self.follow(approach(self._body, time - TICK, self.gate.before, self.gate.pose, goal))
        current = next(
            (plan for plan in reversed(self._trajectories) if plan.times[0] <= time), None
        )
        if current is not None and time < current.times[-1] + _HOLD:
            target = self._joined(current, time)
        else:
            self._current = None
            target = self._toward_standing()
        pose = self.gate.step(target)
        if self.gate.objection:
            self.objections += 1
            self.last_objection = self.gate.objection
        return pose

    def rewind(self, pose: Floats, before: Floats) -> None:
        """Go back to a pose that `step` has given, and the one a tick before it."""
        self.gate.restart(pose, before)
        self._current = None

    def _joined(self, plan: Trajectory, time: float) -> Floats:
        """Sample a plan. One that came late, or starts elsewhere, is eased into."""
        before, last, target = plan.at(time - TICK * np.array([2, 1, 0]))
        if plan is not self._current:
            old, self._current = self._current, plan
            # Before its first time a plan is held, which would pass for a sudden start.
            early = np.minimum(time - TICK * np.array([[2], [1]]) - plan.times[0], 0) / TICK
            before, last = (before, last) + early * (plan.at(plan.times[:1] + TICK) - plan.poses[0])
            late, error = plan.times[0] < time - TICK, self.gate.pose - last
            joins = old is not None and abs(old.at(plan.times[:1]) - plan.poses[0]).max() < _JOINED
            if late or (not joins and abs(error).max() > _JOINED):
                self._easing = Easing(
                    time - TICK, (self.gate.before, self.gate.pose), (before, last)
                )
            elif not joins:
                self._easing = None
        return self._easing.applied(time, target) if self._easing else target

    def _toward_standing(self) -> Floats:
        pose = self.gate.pose
        way = self._body.stand - pose
        if abs(way).max() > 0.1 and any(
            self.gate.fault(pose + share * way) for share in _ON_THE_WAY
        ):
            # A hand has to go round a thigh or the head, so spread the arms first.
            way = np.where(self._body.is_leg, way, 0)
            spread = self._body.columns(*_ARMS_SPREAD)
            way[spread] = list(_ARMS_SPREAD.values()) - pose[spread]
        step = way * min(_SETTLING_RATE, _SETTLING_SPEED / (abs(way).max() + 1e-9)) * TICK
        return np.asarray(pose + (way if abs(way).max() < 0.002 else step))
