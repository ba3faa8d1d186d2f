"""What the URDF cannot say about NAO. `read_body` puts it into a `Body`; take it from there."""

import numpy as np

from robot_dancer.robot.body import CoupledLimit

_ARM = ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll", "WristYaw", "Hand")
_LEG = ("HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll")
JOINTS = (
    "HeadYaw",
    "HeadPitch",
    *(f"L{name}" for name in _ARM + _LEG),
    *(f"R{name}" for name in _LEG + _ARM),
)
"""The 26 joints in NAOqi's order, which is the order of every pose and trajectory."""

_STANDING_LEG = (0, 0, -0.45, 0.7, -0.35, 0)
STAND = np.array([
    0, 0,
    1.4, 0.3, -1.39, -1.01, 0, 0.25, *_STANDING_LEG,
    *_STANDING_LEG, 1.4, -0.3, 1.39, 1.01, 0, 0.25,
])  # fmt: skip
"""NAOqi's StandInit [26], in radians. Its bent knees leave room to bounce both ways."""
STAND.flags.writeable = False

# From the NAOqi 2.8 manual.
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
_RIGHT_ANKLE = np.array([_LEFT_ANKLE[0], -_LEFT_ANKLE[2], -_LEFT_ANKLE[1]])
COUPLED_LIMITS = (
    CoupledLimit("HeadYaw", "HeadPitch", _HEAD, symmetric=True),
    CoupledLimit("LAnklePitch", "LAnkleRoll", _LEFT_ANKLE),
    CoupledLimit("RAnklePitch", "RAnkleRoll", _RIGHT_ANKLE),
)
