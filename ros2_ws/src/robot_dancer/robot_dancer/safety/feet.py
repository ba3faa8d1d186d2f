"""Where the feet may be, and how they may move. Lengths are metres.

Each kernel takes link frames [N, links, 3, 4] on successive ticks, with the left foot's axes.
"""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel
from robot_dancer.robot.trajectory import TICK

TOUCHING = 0.006
"""A sole no higher than this above the other is on the floor: under load, a hip gives that much."""
PLANTED = 0.003
"""The same for a robot that may not step, and so never stands on one hip."""
TOGETHER = np.array([0.0, -0.1, 0.0])
"""The right foot's (x, y, yaw) from the left, when standing."""
SLIP = np.array([0.006, 0.006, 0.02])
"""How far a foot on the floor may stray from its place: what the gears' play takes up."""
BESIDE = 0.8 * SLIP
"""How near to TOGETHER the feet count as side by side, with a little slip still to spare."""
FAULTS = (
    "",
    "a foot leaves its place on the floor",
    "a sole is not level",
    "the feet are too far apart, or turned too far",
    "the feet touch",
    "a foot moves too fast so near the floor",
)

_TILT = 0.02
"""Radians between the soles. As they stay level, the lower one is the one on the floor."""
_REACH, _TOES_OUT, _TOES_IN = 0.155, 0.6, 0.05
"""Between the ankles, then radians between the feet: from further, they cannot close in a step."""
_HEEL, _TOE, _INNER_EDGE, _LEAST_GAP = -0.047, 0.11, 0.038, 0.004
_SKIMMING, _LANDING = (0.08, 30.0), (0.22, 12.0)
"""A foot's top speed along the floor and down onto it: m/s, plus m/s for each metre of height."""


@kernel
def _gap(x: float, y: float, yaw: float) -> float:
    """Return the room between the left sole's inner edge and the right's inner corners."""
    corner = y + _INNER_EDGE * np.cos(yaw) + max(_HEEL * np.sin(yaw), _TOE * np.sin(yaw))
    other = y * np.cos(yaw) - x * np.sin(yaw) + _INNER_EDGE * np.cos(yaw)
    other += max(_HEEL * np.sin(yaw), _TOE * np.sin(yaw))
    return float(-min(corner, other) - _INNER_EDGE)


@kernel
def feet_fault(
    frames: Floats, left: int, right: int, placed: Floats, footwork: bool, margin: float
) -> int:
    """Return an index into FAULTS for the ticks after the first.

    `placed` [3] is where the right foot last stood from the left, and follows a foot in the air.
    Without `footwork`, no foot may be there.
    """
    for tick in range(1, len(frames)):
        now, before = frames[tick], frames[tick - 1]
        x, y = now[right, 0, 3] - now[left, 0, 3], now[right, 1, 3] - now[left, 1, 3]
        height = abs(now[right, 2, 3] - now[left, 2, 3])
        yaw = np.arctan2(now[right, 1, 0], now[right, 0, 0])
        if max(abs(now[right, 2, 0]), abs(now[right, 2, 1])) > _TILT or now[right, 2, 2] < 0:
            return 2 if footwork else 1
        if height > PLANTED and not footwork:
            return 1
        if height > TOUCHING:
            placed[0], placed[1], placed[2] = x, y, yaw
        if abs(x - placed[0]) > SLIP[0] or abs(y - placed[1]) > SLIP[1]:
            return 1
        if abs(yaw - placed[2]) > SLIP[2]:
            return 1
        if not footwork:
            continue
        if np.hypot(x, y) > _REACH - margin or not -_TOES_OUT < yaw < _TOES_IN:
            return 3
        if _gap(x, y, yaw) < _LEAST_GAP + margin:
            return 4
        moved_x = x - before[right, 0, 3] + before[left, 0, 3]
        moved_y = y - before[right, 1, 3] + before[left, 1, 3]
        dropped = abs(before[right, 2, 3] - before[left, 2, 3]) - height
        allowed = TICK * (1 - 40 * margin)
        if np.hypot(moved_x, moved_y) > allowed * (_SKIMMING[0] + _SKIMMING[1] * height):
            return 5
        if dropped > allowed * (_LANDING[0] + _LANDING[1] * height):
            return 5
    return 0
