"""NAO's joints, in NAOqi's order. A pose is an array [26] of radians in that order."""

import numpy as np

from robot_dancer.arrays import Floats

ARM_JOINTS = ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll", "WristYaw", "Hand")
LEG_JOINTS = ("HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll")
JOINTS = (
    "HeadYaw",
    "HeadPitch",
    *(f"L{name}" for name in ARM_JOINTS + LEG_JOINTS),
    *(f"R{name}" for name in LEG_JOINTS + ARM_JOINTS),
)
INDEX = {name: index for index, name in enumerate(JOINTS)}
IS_LEG = np.array([name[1:] in LEG_JOINTS for name in JOINTS])

_OTHER_SIDE = [INDEX[{"L": "R", "R": "L"}.get(name[0], name[0]) + name[1:]] for name in JOINTS]
_MIRROR_SIGN = np.array([-1.0 if name.endswith(("Roll", "Yaw")) else 1.0 for name in JOINTS])


def mirrored(pose: Floats) -> Floats:
    """Swap left and right."""
    return np.asarray(pose[..., _OTHER_SIDE] * _MIRROR_SIGN)


def _stand() -> Floats:
    left = np.zeros(len(JOINTS))
    left[2:14] = (1.4, 0.3, -1.39, -1.01, 0, 0.25, 0, 0, -0.45, 0.7, -0.35, 0)
    pose = left + mirrored(left)
    pose.flags.writeable = False
    return np.asarray(pose)


STAND = _stand()
"""NAOqi's StandInit, whose bent knees leave room to bounce both ways."""
