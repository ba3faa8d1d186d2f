"""The safety gate. Every sink sends its motors only what comes out of one."""

import numpy as np

from robot_dancer.arrays import Bools, Floats
from robot_dancer.jit import kernel
from robot_dancer.robot import Body
from robot_dancer.robot.limits import JointRanges
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety.rules import Rules

# Each pair is (the legs, the rest).
# Of its last step, what a joint keeps when it brakes. For the legs this holds the capture point.
_BRAKING = (0.88, 0.7)
# Of the distance by which it has fallen behind, what a joint makes up in a tick.
_CATCHING_UP = (0.12, 0.3)
# While targets break the rules, and a little longer, it moves slowly enough to stop dead.
_WARY_SPEEDS = (0.4, 1.5)
_WARY_TICKS = 40
# The rad/s that a joint may gain in a tick while it catches up. A servo overshoots a sudden start.
_SPEEDING_UP = 1.5
# What to try in turn, from the wanted step (1) toward braking (0).
_RETREATS = ((0.5, 1), (0.5, 0.5), (0.15, 0.5), (0.15, 0.15), (0.03, 0.15), (0.1, 0), (0, 0.1))


@kernel
def _within_speed(step: Floats, speeds: Floats, is_leg: Bools) -> tuple[Floats, int]:
    """Return a tick's step as the motors can take it, and the joint most too fast or -1."""
    excess = np.maximum(np.abs(step) / (speeds * TICK), 1.0)
    worst = int(np.argmax(excess)) if excess.max() > 1 + 1e-6 else -1
    # The legs close a chain through the floor, so they must slow down together.
    excess[is_leg] = excess[is_leg].max()
    return step / excess, worst


class SafetyGate:
    """Follows any stream of target poses, a tick at a time, as closely as is safe.

    Each pose that it gives is within the position, coupled and speed limits, is free of
    self-collision, and keeps the soles level and the robot balanced over those that are down.
    `rules.py` has the rules. This class decides what to do when a target breaks one.

    Args:
        body: The robot. It starts from standing.
        margin: Metres to keep from the limits. A planner asks for more than a sink will.
        footwork: Whether a foot may leave the floor. Use a `Follower` then, which knows the way
            back down.

    Attributes:
        pose: The last pose given [26], in radians.
        before: The one before it.
        placed: The right foot's (x, y, yaw) from the left, from which neither may slide.
        objection: Why that pose is not the target; empty if it is.

    Example:
        >>> from robot_dancer.files import read_body
        >>> gate = SafetyGate(nao := read_body())
        >>> round(float(gate.step(nao.stand + nao.vector(HeadYaw=1))[0]), 2), gate.objection
        (0.03, 'HeadYaw is too fast')
    """

    pose: Floats
    before: Floats
    placed: Floats
    _target: Floats

    def __init__(self, body: Body, *, margin: float = 0.0, footwork: bool = False) -> None:
        self._body, self._rules = body, Rules(body, margin=margin, footwork=footwork)
        self._ranges = JointRanges(body)
        self._braking, self._catching_up, self._wary_speeds, *self._retreats = (
            np.where(body.is_leg, float(legs), rest)
            for legs, rest in (_BRAKING, _CATCHING_UP, _WARY_SPEEDS, *_RETREATS)
        )
        self.restart(body.stand)

    def restart(self, pose: Floats, before: Floats | None = None) -> None:
        """Continue from a safe pose: at rest, or moving from where it was a tick `before`."""
        self.pose = np.array(pose, np.float64)
        self.objection = ""
        self._wary = 0
        self._target = self.pose
        self.before = self.pose if before is None else np.array(before, np.float64)
        self.placed = self._rules.placed(self.pose)

    def step(self, target: Floats) -> Floats:
        """Return the pose [26] for the next tick, as near to the target's radians as is safe."""
        target = np.where(self._body.is_present, target, self._body.stand)
        on_course = not (self.objection or self._wary) and np.isfinite(target).all()
        if on_course and not self._take(target - self.pose):
            self._target = target
            return self.pose
        objection = ""
        if not np.isfinite(target).all():
            target, objection = self._target, "a target is not a number"
        target, outside = self._ranges.nearest(target)
        if outside >= 0:
            objection = f"{self._body.joints[outside]} is out of range"
        if (
            hurried := _within_speed(target - self._target, self._body.speeds, self._body.is_leg)[1]
        ) >= 0:
            objection = objection or f"{self._body.joints[hurried]} is too fast"
        if objection or (self.objection and self._rules.holding(target)):
            self._wary = _WARY_TICKS
        wanted = target - self.pose
        if self.objection and abs(behind := self._target - self.pose).max() > 1e-3:
            wanted -= (1 - self._catching_up) * behind
        self._target = target
        wanted = _within_speed(wanted, self._body.speeds, self._body.is_leg)[0]
        if self.objection:
            speeds = np.minimum(
                abs(self.pose - self.before) / TICK + _SPEEDING_UP, 0.92 * self._body.speeds
            )
            wanted = _within_speed(wanted, speeds, self._body.is_leg)[0]
        if self._wary:
            self._wary -= 1
            wanted = _within_speed(wanted, self._wary_speeds, self._body.is_leg)[0]
        if fault := self._take(wanted):
            self._retreat(wanted)
        reached = abs(self.pose - target).max() < 1e-6
        self.objection = (
            objection or fault or ("" if reached else self.objection or "it is catching up")
        )
        return self.pose

    def fault(self, pose: Floats) -> str:
        """Say what is wrong with holding a pose; empty if nothing is."""
        return self._rules.holding(np.where(self._body.is_present, pose, self._body.stand))

    def _retreat(self, wanted: Floats) -> None:
        coasting = self.pose + self._braking * (self.pose - self.before)
        braking = self._ranges.nearest(coasting)[0] - self.pose
        braking = _within_speed(braking, self._body.speeds, self._body.is_leg)[0]
        for shares in self._retreats:
            if not self._take(braking + shares * (wanted - braking)):
                return
        # Nothing gentle is left. Stop dead whatever is about to hit something, the arms first.
        self._wary = _WARY_TICKS
        for step in (braking, braking * self._body.is_leg, braking * ~self._body.is_leg):
            if not self._take(step, gently=False):
                return
        self.before = self.pose

    def _take(self, step: Floats, *, gently: bool = True) -> str:
        """Move by the step, or else say why not."""
        poses, placed = np.array([self.before, self.pose, self.pose + step]), self.placed.copy()
        if not (fault := self._rules.moving(poses, placed, gently=gently)):
            self.before, self.pose, self.placed = self.pose, poses[2], placed
        return fault
