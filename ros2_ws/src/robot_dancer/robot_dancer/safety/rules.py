"""Every rule of the gate, applied to a run of poses at once. It keeps no state."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.kinematics import link_frames, mass_points
from robot_dancer.robot.limits import JointRanges
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import feet
from robot_dancer.safety.balance import PLANTED_AREAS, STEPPING_AREAS, balance_faults
from robot_dancer.safety.collision import SelfCollision

_DEEPEST_KNEE = 1.45
"""Radians. Bent further, one knee has too little torque in hand to carry the whole robot."""
_ROUNDING = 1e-6


class Rules:
    """Says what is wrong with a pose or a motion; an empty answer means that nothing is.

    Args:
        body: The robot.
        margin: Metres to keep from the limits of collision, balance and the feet.
        footwork: Whether a foot may leave the floor.
    """

    def __init__(self, body: Body, *, margin: float = 0.0, footwork: bool = False) -> None:
        self._body, self._margin, self._footwork = body, margin, footwork
        self._ranges, self._collision = JointRanges(body), SelfCollision(body)
        self._areas = STEPPING_AREAS if footwork else PLANTED_AREAS
        self._shares, self._steps = body.masses / body.masses.sum(), body.speeds * TICK
        self._knees = body.columns("LKneePitch", "RKneePitch")

    def placed(self, pose: Floats) -> Floats:
        """Return the right foot's (x, y, yaw) from the left, from which neither may slide."""
        if not self._footwork:
            return feet.TOGETHER.copy()
        left, right = link_frames(self._body, pose)[list(self._body.feet)]
        place = np.append((right - left)[:2, 3], np.arctan2(right[1, 0], right[0, 0]))
        return feet.TOGETHER.copy() if (abs(place - feet.TOGETHER) <= feet.BESIDE).all() else place

    def holding(self, pose: Floats) -> str:
        """Judge a pose [J] that is held."""
        return self.moving(np.array([pose] * 3), self.placed(pose), gently=False)

    def moving(self, poses: Floats, placed: Floats, *, gently: bool = True) -> str:
        """Judge poses [N, J] a tick apart, of which the first two are past.

        Args:
            poses: In radians.
            placed: As `placed` gave it before these poses. It is brought up to date.
            gently: If not, speed is no fault, but the robot must be able to rest in each pose.
        """
        body, margin = self._body, self._margin
        if (outside := self._ranges.nearest(poses[2:])[1]) >= 0:
            return f"{body.joints[outside]} is out of range"
        hurry = (abs(poses[2:] - poses[1:-1]) / self._steps).max(axis=0)
        if not hurry.max() <= 1 + _ROUNDING:
            return f"{body.joints[hurry.argmax()]} is too fast"
        frames = link_frames(body, poses)
        gap, parts = self._collision.clearance(frames[2:])
        if gap < margin:
            return f"{parts} collide"
        if fault := feet.feet_fault(frames[1:], *body.feet, placed, self._footwork, margin):
            return feet.FAULTS[fault]
        if self._footwork and (deep := poses[:, self._knees].min(axis=1) > _DEEPEST_KNEE).any():
            heights = frames[deep][:, body.feet, 2, 3]
            if np.ptp(heights, axis=1).max() > feet.TOUCHING:
                return "the knee is bent too far to stand on one leg"
        points = mass_points(frames, body.centres)
        cannot_rest, too_fast = balance_faults(
            frames, points, self._shares, *body.feet, self._areas, feet.TOUCHING, margin
        )
        # A foot may lift while the weight is still on its way to the other, if it will get there.
        if cannot_rest and not (self._footwork and gently):
            return "the weight is not over the feet"
        return "the weight shifts too fast" if too_fast and gently else ""
