"""Whether the robot stays on its feet, or on the one that is down. Lengths are metres.

The zero-moment point must be under the soles, so that no foot rolls. So must the capture point,
where the weight would come to rest, so that the robot can always stop without another step.
"""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel
from robot_dancer.robot.gait import GRAVITY
from robot_dancer.robot.kinematics import ANKLE_HEIGHT
from robot_dancer.robot.trajectory import TICK

# From under an ankle, as (back, front, inward, outward): where the centre of mass may rest, where
# the capture point may be, and where the floor may push. A sole spans (0.047, 0.11, 0.038, 0.05),
# but one ankle cannot hold the whole weight more than 0.058 forward. With both feet down, all that
# lies between their areas counts too.
PLANTED_AREAS = np.array([
    (0.0, 0.045, 0.05, -0.01), (0.01, 0.058, 0.05, 0.0), (0.035, 0.09, 0.05, 0.03),
])  # fmt: skip
STEPPING_AREAS = np.array([
    (0.0, 0.045, 0.028, 0.012), (0.01, 0.058, 0.032, 0.02), (0.035, 0.09, 0.038, 0.04),
])  # fmt: skip
_RESTING, _CAPTURE, _PRESSURE = range(3)
_BETWEEN_THE_FEET = 12
"""Into how many parts the way from one foot's area to the other's is cut."""
_WEIGHT_CHANGE = 0.5
"""The share by which the load on the floor may change. Much lighter, and the soles slip."""


@kernel
def _from_foot(foot: Floats, x: float, y: float, z: float) -> tuple[float, float, float]:
    """Return a point as seen from the floor under a foot whose frame is [3, 4]."""
    x, y, z = x - foot[0, 3], y - foot[1, 3], z - foot[2, 3]
    return (
        foot[0, 0] * x + foot[1, 0] * y + foot[2, 0] * z,
        foot[0, 1] * x + foot[1, 1] * y + foot[2, 1] * z,
        foot[0, 2] * x + foot[1, 2] * y + foot[2, 2] * z + ANKLE_HEIGHT,
    )


@kernel
def _supported(
    x: float, y: float, area: Floats, margin: float, other: Floats, side: float, both: bool
) -> bool:
    """Tell whether a point is in the area of the foot at the origin, whose `side` is 1 for left.

    If `both` are down, the area is swept to the `other` foot, which is at (x, y, yaw).
    """
    back, front, inward, outward = area[0], area[1], area[2], area[3]
    for part in range(_BETWEEN_THE_FEET + 1 if both else 1):
        share = part / _BETWEEN_THE_FEET
        dx, dy, yaw = x - share * other[0], y - share * other[1], share * other[2]
        ahead = np.cos(yaw) * dx + np.sin(yaw) * dy
        aside = side * (np.cos(yaw) * dy - np.sin(yaw) * dx)
        least, most = -inward + share * (inward - outward), outward + share * (inward - outward)
        if margin - back <= ahead <= front - margin and least + margin <= aside <= most - margin:
            return True
    return False


@kernel
def balance_faults(
    frames: Floats, points: Floats, shares: Floats, left: int, right: int,
    areas: Floats, touching: float, margin: float,
) -> tuple[bool, bool]:  # fmt: skip
    """Tell whether, after the first two ticks, it ever could not rest, and ever moves too fast.

    Args:
        frames: Link frames [N, links, 3, 4] on successive ticks.
        points: Where the links' masses are [N, links, 3].
        shares: Each link's share of the mass.
        left: The left foot's link.
        right: The right foot's link.
        areas: PLANTED_AREAS or STEPPING_AREAS.
        touching: How far above the other a foot may be and still bear weight.
        margin: How far to keep inside the areas.
    """
    cannot_rest = too_fast = False
    other, sums = np.empty(3), np.empty(8)
    for tick in range(2, len(frames)):
        rises = frames[tick - 2 : tick + 1, right, 2, 3] - frames[tick - 2 : tick + 1, left, 2, 3]
        low, high, side = (left, right, 1.0) if rises.sum() >= 0 else (right, left, -1.0)
        foot, free, both = frames[tick, low], frames[tick, high], abs(rises[2]) <= touching
        if not both and rises[2] * side < 0:
            too_fast = True  # the weight would pass from foot to foot in one tick
        other[0], other[1], _ = _from_foot(foot, free[0, 3], free[1, 3], free[2, 3])
        other[2] = side * np.arctan2(frames[tick, right, 1, 0], frames[tick, right, 0, 0])
        sums[:] = 0.0
        for link in range(len(shares)):
            a, b, c = points[tick - 2, link], points[tick - 1, link], points[tick, link]
            old = _from_foot(frames[tick - 2, low], a[0], a[1], a[2])
            last = _from_foot(frames[tick - 1, low], b[0], b[1], b[2])
            new = _from_foot(foot, c[0], c[1], c[2])
            lift = GRAVITY + (new[2] - 2 * last[2] + old[2]) / TICK**2
            for axis in range(2):
                push = (new[axis] - 2 * last[axis] + old[axis]) / TICK**2
                sums[axis] += shares[link] * new[axis]
                sums[2 + axis] += shares[link] * (new[axis] - last[axis]) / TICK
                sums[4 + axis] += shares[link] * (lift * last[axis] - push * last[2])
            sums[6] += shares[link] * new[2]
            sums[7] += shares[link] * lift
        x, y, speed_x, speed_y, moment_x, moment_y, height, weight = sums
        lag = np.sqrt(height / GRAVITY)
        capture_x, capture_y = x + lag * speed_x, y + lag * speed_y
        zmp_x, zmp_y = moment_x / weight, moment_y / weight
        cannot_rest |= not _supported(x, y, areas[_RESTING], 0.0, other, side, both)
        too_fast |= not (
            abs(weight / GRAVITY - 1) <= _WEIGHT_CHANGE - 10 * margin
            and _supported(capture_x, capture_y, areas[_CAPTURE], margin, other, side, both)
            and _supported(zmp_x, zmp_y, areas[_PRESSURE], 2 * margin, other, side, both)
        )
    return cannot_rest, too_fast
