"""Whether a robot on both feet stays on them."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel
from robot_dancer.robot.trajectory import TICK

GRAVITY = 9.81

# Metres from midway between the ankles, as (least, most) by (x, y): where the centre of mass may
# rest, where it may be heading, and where the floor may push. The soles span (-0.047, -0.1) to
# (0.11, 0.1), but one ankle cannot hold the whole weight more than 0.058 forward.
_RESTING_AREA = np.array([(0.0, -0.04), (0.045, 0.04)])
_CAPTURE_AREA = np.array([(-0.01, -0.05), (0.058, 0.05)])
_PRESSURE_AREA = np.array([(-0.035, -0.080), (0.090, 0.080)])
_FEET_APART = np.array([0.0, -0.1, 0.0])
_FOOT_SLIP = np.array([0.006, 0.006, 0.003])
_FOOT_TILT = 0.02
_WEIGHT_CHANGE = 0.5


@kernel
def feet_are_planted(frames: Floats, left: int, right: int) -> bool:
    """Tell whether the soles lie flat, parallel and as far apart as when standing."""
    for axis in range(3):
        apart = frames[right, axis, 3] - frames[left, axis, 3]
        if abs(apart - _FEET_APART[axis]) > _FOOT_SLIP[axis]:
            return False
        for column in range(3):
            if abs(frames[right, axis, column] - frames[left, axis, column]) > _FOOT_TILT:
                return False
    return True


@kernel
def _inside(point: Floats, area: Floats, margin: float) -> bool:
    (back, right), (front, left) = area
    return bool(
        back + margin <= point[0] <= front - margin and right + margin <= point[1] <= left - margin
    )


@kernel
def is_over_feet(points: Floats, masses: Floats) -> bool:
    """Tell whether the robot could rest with its links' masses at these points [27, 3]."""
    centre = np.zeros(2)
    for link in range(len(masses)):
        for axis in range(2):
            centre[axis] += masses[link] * points[link, axis]
    return _inside(centre / masses.sum(), _RESTING_AREA, 0.0)


@kernel
def keeps_balance(old: Floats, last: Floats, new: Floats, masses: Floats, margin: float) -> bool:
    """Judge a step from where the links' masses [27, 3] are on three ticks in a row.

    The zero-moment point must be under the soles, so that no foot rolls, and so must the capture
    point, so that the robot can still stop.
    """
    centre, velocity, moment = np.zeros(3), np.zeros(3), np.zeros(2)
    weight, total = 0.0, masses.sum()
    for link in range(len(masses)):
        share = masses[link] / total
        lift = GRAVITY + (new[link, 2] - 2 * last[link, 2] + old[link, 2]) / TICK**2
        weight += share * lift
        for axis in range(3):
            centre[axis] += share * new[link, axis]
            velocity[axis] += share * (new[link, axis] - last[link, axis]) / TICK
        for axis in range(2):
            push = (new[link, axis] - 2 * last[link, axis] + old[link, axis]) / TICK**2
            moment[axis] += share * (lift * last[link, axis] - push * last[link, 2])
    capture = centre + velocity * np.sqrt(centre[2] / GRAVITY)
    return bool(
        abs(weight / GRAVITY - 1) <= _WEIGHT_CHANGE - 10 * margin
        and _inside(moment / weight, _PRESSURE_AREA, 2 * margin)
        and _inside(capture, _CAPTURE_AREA, margin)
    )
