"""The floor of both simulators: its grip, and when the robot counts as lying on it."""

import math

from robot_dancer.robot import TorsoPose

FRICTION = 0.8
"""Of a rubber sole on a hard floor."""
_FALLEN_TILT = 0.8
"""Radians: twice the deepest bow."""
_FALLEN_HEIGHT = 0.15
"""Metres from the floor to the torso, which is at 0.2 in the deepest crouch."""


def tilt(torso: TorsoPose) -> float:
    """Return the radians between the torso's axis and the vertical."""
    _, x, y, _ = torso.orientation
    return math.acos(min(max(1 - 2 * (x * x + y * y), -1), 1))


def has_fallen(torso: TorsoPose) -> bool:
    """Tell whether a robot has toppled or collapsed, in a frame whose floor is at zero."""
    return not (tilt(torso) < _FALLEN_TILT and torso.position[2] > _FALLEN_HEIGHT)
