"""Joint ranges, including those that depend on another joint."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel
from robot_dancer.robot.body import Body

_ROUNDING = 1e-6
"""Radians by which a joint may be out of range unremarked."""


@kernel
def _coupled(table: Floats, leader: float, follower: float) -> float:
    column = 1
    while column < table.shape[1] - 1 and table[0, column] < leader:
        column += 1
    share = min(
        max((leader - table[0, column - 1]) / (table[0, column] - table[0, column - 1]), 0), 1
    )
    low = table[1, column - 1] + share * (table[1, column] - table[1, column - 1])
    high = table[2, column - 1] + share * (table[2, column] - table[2, column - 1])
    return float(min(max(follower, low), high))


@kernel
def _nearest(
    targets: Floats, lower: Floats, upper: Floats, mimics: Ints, couples: Ints, tables: Floats
) -> tuple[Floats, int]:
    poses, worst, excess = np.empty_like(targets), -1, _ROUNDING
    for tick in range(len(targets)):
        pose, target = poses[tick], targets[tick]
        for joint in range(len(pose)):
            pose[joint] = min(max(target[joint], lower[joint]), upper[joint])
        for row in range(len(mimics)):
            pose[mimics[row, 0]] = pose[mimics[row, 1]]
        for row in range(len(couples)):
            leader, follower, symmetric = couples[row]
            angle = abs(pose[leader]) if symmetric else pose[leader]
            pose[follower] = _coupled(tables[row], angle, pose[follower])
        for joint in range(len(pose)):
            if abs(pose[joint] - target[joint]) > excess:
                worst, excess = joint, abs(pose[joint] - target[joint])
    return poses, worst


class JointRanges:
    """A body's position limits, coupled limits and mimic joints."""

    def __init__(self, body: Body) -> None:
        mimics = [body.columns(*pair) for pair in body.mimics.items()]
        couples = [
            [*body.columns(each.leader, each.follower), each.symmetric]
            for each in body.coupled_limits
        ]
        self._limits = (
            body.lower,
            body.upper,
            np.array(mimics, np.int64).reshape(-1, 2),
            np.array(couples, np.int64).reshape(-1, 3),
            np.array([each.table for each in body.coupled_limits], ndmin=3),
        )

    def nearest(self, targets: Floats) -> tuple[Floats, int]:
        """Return the nearest poses [..., J] within range, and the joint most out of range or -1."""
        rows = np.array(targets, np.float64, order="C", ndmin=2)
        poses, worst = _nearest(rows, *self._limits)
        return poses.reshape(targets.shape), worst
