"""Few keys for a gated motion, for a player that joins them with cubic Bézier curves."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from robot_dancer.arrays import Floats, Ints
from robot_dancer.robot import Body
from robot_dancer.safety.rules import Rules

_TOLERANCES = (0.002, 0.0002, 0.0)
"""Radians from the gate's poses, tried in turn until the curves break no rule either."""
_JUDGED_AT_ONCE = 3000
"""Ticks."""
_ROUNDING = 1e-9


class BezierKeys(NamedTuple):
    """One joint's keys, each with handles that reach a third of the way to its neighbours.

    Attributes:
        ticks: Rising, from 0 to the last pose's.
        values: Radians.
        slopes: Radians a tick.
    """

    ticks: Ints
    values: Floats
    slopes: Floats


def _slopes(angles: Floats) -> Floats:
    """The harmonic mean of the steps on each side, so that no curve overshoots a turning point."""
    steps = np.diff(angles, prepend=angles[0], append=angles[-1])
    before, after = steps[:-1], steps[1:]
    onward = before * after > 0
    return np.divide(2 * before * after, before + after, out=np.zeros(len(angles)), where=onward)


def _fitted(angles: Floats, tolerance: float) -> tuple[BezierKeys, Floats]:
    """Return the keys, and their curve on each tick."""
    slopes, every = _slopes(angles), np.arange(len(angles))
    turns = np.flatnonzero(np.diff(np.sign(np.diff(angles).round(7)))) + 1
    ticks = np.union1d(turns, every[[0, -1]])
    while True:
        curve = CubicHermiteSpline(ticks, angles[ticks], slopes[ticks])(every)
        error = abs(curve - angles)
        wide = np.flatnonzero(np.maximum.reduceat(error, ticks[:-1]) > tolerance + _ROUNDING)
        if not len(wide):
            return BezierKeys(ticks, angles[ticks], slopes[ticks]), curve
        worst = [ticks[at] + error[ticks[at] : ticks[at + 1] + 1].argmax() for at in wide]
        ticks = np.union1d(ticks, worst)


def _breaks_a_rule(rules: Rules, poses: Floats) -> bool:
    placed = rules.placed(poses[0])
    return any(
        rules.moving(poses[first : first + _JUDGED_AT_ONCE + 2], placed)
        for first in range(0, len(poses) - 2, _JUDGED_AT_ONCE)
    )


def bezier_keys(body: Body, poses: Floats) -> list[BezierKeys]:
    """Return each joint's keys for the gate's poses [N, J] a tick apart, N being at least 2."""
    rules = Rules(body, footwork=True)
    for tolerance in _TOLERANCES:
        keys, curves = zip(*(_fitted(angles, tolerance) for angles in poses.T), strict=True)
        if not _breaks_a_rule(rules, np.column_stack(curves)):
            break
    return list(keys)
