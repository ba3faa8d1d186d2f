"""ZMP preview control (Kajita et al., ICRA 2003), as a linear-quadratic tracker of jerk.

The robot is a cart on a table: its zero-moment point (ZMP) lies at its centre of mass, less
height over gravity times its acceleration. To put the ZMP on a foot in time, the centre of mass
must set off before it is asked to, and so the controller looks ahead.
"""

from functools import cache

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel
from robot_dancer.robot.gait import CENTRE_HEIGHT, GRAVITY
from robot_dancer.robot.trajectory import TICK

_LOOKAHEAD = 70
"""Ticks: eight of the pendulum's time constants."""
_JERK_COST = 1.5e-6
"""Against a squared metre of ZMP error. It rounds the ZMP's corners over about 50 ms."""
_DYNAMICS = np.array([[1, TICK, TICK**2 / 2], [0, 1, TICK], [0, 0, 1]])
_INPUT = np.array([TICK**3 / 6, TICK**2 / 2, TICK])
ZMP_OF_STATE = np.array([1, 0, -CENTRE_HEIGHT / GRAVITY])
"""Times (position, velocity, acceleration), this is the cart's ZMP."""


@cache
def _gains() -> tuple[Floats, Floats]:
    """Return the state's gains [3], and those of the coming targets, by the Riccati recursion."""
    cost = tracking = np.outer(ZMP_OF_STATE, ZMP_OF_STATE)
    for _ in range(4 * _LOOKAHEAD):
        scale = _JERK_COST + _INPUT @ cost @ _INPUT
        feedback = _INPUT @ cost @ _DYNAMICS / scale
        closed = _DYNAMICS - np.outer(_INPUT, feedback)
        cost = tracking + _DYNAMICS.T @ cost @ closed
    carried, ahead = ZMP_OF_STATE, []
    for _ in range(_LOOKAHEAD):
        ahead.append(_INPUT @ carried / scale)
        carried = closed.T @ carried
    # What lies beyond is taken to be the last target, so that a steady one is met exactly.
    ahead[-1] += feedback[0] - sum(ahead)
    return feedback, np.array(ahead)


@kernel
def _track(states: Floats, targets: Floats, feedback: Floats, ahead: Floats) -> None:
    for tick in range(len(targets) - 1):
        for channel in range(targets.shape[1]):
            now, jerk = states[tick, channel], 0.0
            for step in range(len(ahead)):
                jerk += ahead[step] * targets[min(tick + 1 + step, len(targets) - 1), channel]
            for order in range(3):
                jerk -= feedback[order] * now[order]
            for row in range(3):
                states[tick + 1, channel, row] = _INPUT[row] * jerk
                for order in range(3):
                    states[tick + 1, channel, row] += _DYNAMICS[row, order] * now[order]


def track(start: Floats, targets: Floats) -> Floats:
    """Return the motion whose ZMP follows the targets.

    Args:
        start: Position, velocity and acceleration [channels, 3] on the first tick.
        targets: The ZMP wanted on each tick [N, channels]. The last is held.

    Returns:
        The state on each tick [N, channels, 3].
    """
    states = np.empty((*targets.shape, 3))
    states[0] = start
    _track(states, np.ascontiguousarray(targets), *_gains())
    return states


def whole_body_zmp(points: Floats, masses: Floats) -> Floats:
    """Return the ZMP [N, 2] of masses that are at `points` [N, links, 3] on successive ticks."""
    push = np.pad(np.diff(points, 2, axis=0) / TICK**2, ((1, 1), (0, 0), (0, 0)), "edge")
    lift = GRAVITY + push[..., 2:]
    moments = lift * points[..., :2] - push[..., :2] * points[..., 2:]
    return np.asarray((masses @ moments) / (masses @ lift))
