"""Joint ranges, including those that depend on another joint (NAOqi 2.8 manual)."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel
from robot_dancer.robot.nao import INDEX

# Rows: the leading joint's angle, then the following joint's minimum and maximum.
_HEAD = np.array([
    (0, 0.486, 0.756, 0.903, 1.090, 1.527, 2.086),
    (-0.672, -0.672, -0.548, -0.480, -0.430, -0.330, -0.449),
    (0.515, 0.422, 0.370, 0.330, 0.300, 0.200, 0.330),
])  # fmt: skip
_LEFT_ANKLE = np.array([
    (-1.189, -0.840, -0.700, -0.450, 0.100, 0.350, 0.923),
    (-0.050, -0.180, -0.398, -0.398, -0.398, -0.398, 0),
    (0.075, 0.170, 0.220, 0.769, 0.769, 0.550, 0.050),
])  # fmt: skip
_HEAD_YAW, _HEAD_PITCH = INDEX["HeadYaw"], INDEX["HeadPitch"]
_LEFT_HIP, _RIGHT_HIP = INDEX["LHipYawPitch"], INDEX["RHipYawPitch"]
_LEFT_PITCH, _RIGHT_PITCH = INDEX["LAnklePitch"], INDEX["RAnklePitch"]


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
def within_range(wish: Floats, lower: Floats, upper: Floats) -> tuple[Floats, int]:
    """Return the nearest pose that the joints can take, and the joint most out of range or -1."""
    pose = np.empty(len(wish))
    for joint in range(len(pose)):
        pose[joint] = min(max(wish[joint], lower[joint]), upper[joint])
    pose[_RIGHT_HIP] = pose[_LEFT_HIP]
    pose[_HEAD_PITCH] = _coupled(_HEAD, abs(pose[_HEAD_YAW]), pose[_HEAD_PITCH])
    pose[_LEFT_PITCH + 1] = _coupled(_LEFT_ANKLE, pose[_LEFT_PITCH], pose[_LEFT_PITCH + 1])
    pose[_RIGHT_PITCH + 1] = -_coupled(_LEFT_ANKLE, pose[_RIGHT_PITCH], -pose[_RIGHT_PITCH + 1])
    worst, excess = -1, 1e-6
    for joint in range(len(pose)):
        if abs(pose[joint] - wish[joint]) > excess:
            worst, excess = joint, abs(pose[joint] - wish[joint])
    return pose, worst
