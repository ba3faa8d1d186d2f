"""What every step has in common, whether it is danced or is the way back to standing."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot.kinematics import ANKLE_HEIGHT
from robot_dancer.robot.legs import turned

GRAVITY = 9.81
CENTRE_HEIGHT = 0.262
"""Metres from the floor to the centre of mass, with the knees bent for stepping."""

_BALANCE_POINT = np.array([0.018, 0.006])
"""Metres forward and outward of the ankle. Ahead of it an ankle gives way, and behind it a knee."""
_STEPPING_HEIGHT = 0.233
"""Metres from the floor to the hips at most: a knee that is bent further gives way."""
_LEG, _HIPS_ACROSS, _HIP_RISE = 0.203, 0.044, 0.0095
"""Metres: a straight leg, and how the free hip moves when the weight is off it."""
_TILT, _TILT_PER_METRE = 0.22, 1.2
"""Radians, and how many more for a foot that is out to the side."""
_CLEARING = 0.12
"""The share of a swing, at each end, in which the foot only rises or falls."""


def smooth(share: Floats) -> Floats:
    """Rise from 0 to 1 as `share` does, starting and ending at rest."""
    share = np.clip(share, 0, 1)
    return np.asarray(share**2 * (3 - 2 * share))


def balance_point(place: Floats, foot: int) -> Floats:
    """Return where the weight goes [2] on a foot (0 is left) that is at (x, y, z, yaw)."""
    return np.asarray(place[:2] + turned(_BALANCE_POINT * (1, 1 - 2 * foot), place[3]))


def hip_height(forward: float, aside: float) -> float:
    """Return how high the hips may be for the free foot to reach so far from beside the other."""
    rise = np.sqrt(max(0.0, _LEG**2 - forward**2 - (_HIPS_ACROSS + aside) ** 2))
    return float(min(_STEPPING_HEIGHT, ANKLE_HEIGHT + rise - _HIP_RISE))


def tilt(aside: float) -> float:
    """Return how far to tip the torso over the standing foot, so that the ankles stay in range."""
    return _TILT + _TILT_PER_METRE * aside


def swing(
    share: Floats, origin: Floats, target: Floats, lift: float, kick: Floats | None = None
) -> Floats:
    """Return a foot's (x, y, z, yaw) [N, 4] at shares [N] of its way through the air."""
    share = np.clip(share, 0, 1)[:, None]
    aloft = np.clip((share - _CLEARING) / (1 - 2 * _CLEARING), 0, 1)
    places = origin + smooth(aloft) * (target - origin)
    places[:, 2:3] += lift * np.sin(np.pi * share) ** 2
    if kick is not None:
        places[:, :2] += kick * np.sin(np.pi * aloft) ** 2
    return np.asarray(places)
