"""Room for a robot that smooths between the keys that it is sent, as NAOqi does.

Its manual names no curve. A cubic spline from the present velocity is assumed, since of the usual
curves it overshoots most. Two things keep such a robot within the rules. The keys are put close
enough for the curve to stay near the straight lines, and those lines are gated with margins.
"""

from dataclasses import replace

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel
from robot_dancer.robot.body import Body, Shape
from robot_dancer.robot.limits import JointRanges

STRAY = 0.005
"""Radians from the lines at which a curve gets another key, if there is a tick to put it on."""
ANGLE_MARGIN = 0.015
"""Radians kept from the ends of a range. Even keys a tick apart overshoot a dead stop this much."""
_SPEED_SHARE = 0.94
"""Of the top speeds, since a curve that rounds a corner must hurry to make up for it. Much less,
and the gate would object to the choreographer's own fastest strokes."""
_AFTER_JOINING = (1, 2, 4, 8, 16)
"""Ticks after the first keys that have keys too. No robot is quite where a move starts, and over a
long span its curve would turn that error into a swing, which the next move would take over."""
_PADDING = 0.001
"""Metres added to each part's radius. Between two parts, that is STRAY at both shoulder joints."""


def with_margins(body: Body) -> Body:
    """Return a body with smaller ranges, lower speeds and thicker limbs, to gate the lines by.

    Balance needs no more: its areas lie at least 10 mm inside the soles already.
    """
    inward = np.array([[0], [ANGLE_MARGIN], [-ANGLE_MARGIN]])
    return replace(
        body,
        lower=np.minimum(body.lower + ANGLE_MARGIN, body.stand),
        upper=np.maximum(body.upper - ANGLE_MARGIN, body.stand),
        speeds=body.speeds * _SPEED_SHARE,
        coupled_limits=tuple(
            each._replace(table=each.table + inward) for each in body.coupled_limits
        ),
        links=tuple(
            replace(each, colliders=tuple(map(_padded, each.colliders))) for each in body.links
        ),
    )


def _padded(shape: Shape) -> Shape:
    return replace(shape, size=(shape.size[0] + _PADDING, *shape.size[1:]))


def drawn_in(poses: Floats, ranges: JointRanges) -> Floats:
    """Move angles [N, J] out of the margin of `ranges`. A plan may use it, and is not at fault."""
    inside = ranges.nearest(poses)[0]
    return np.where(abs(inside - poses) <= 2 * ANGLE_MARGIN, inside, poses)


@kernel
def _strays(keys: Ints, lines: Floats, step: Floats) -> Floats:
    """Return the most radians on each tick between the lines and the spline, which ends at rest."""
    count, strays = len(keys), np.zeros(len(lines))
    slopes, ratios = np.zeros(count), np.zeros(count)
    for joint in range(lines.shape[1]):
        slopes[0], slopes[-1] = step[joint], 0.0
        for at in range(1, count - 1):  # the Thomas algorithm, for the slope at each key
            left, right = keys[at] - keys[at - 1], keys[at + 1] - keys[at]
            arriving = lines[keys[at], joint] - lines[keys[at] - 1, joint]
            leaving = lines[keys[at] + 1, joint] - lines[keys[at], joint]
            pivot = 2 * (left + right) - right * ratios[at - 1]
            ratios[at] = left / pivot
            slopes[at] = (3 * (right * arriving + left * leaving) - right * slopes[at - 1]) / pivot
        for at in range(count - 2, -1, -1):
            slopes[at] -= ratios[at] * slopes[at + 1]
            start, span = keys[at], keys[at + 1] - keys[at]
            line = lines[start + 1, joint] - lines[start, joint]
            for tick in range(1, span):
                share = tick / span
                bend = (1 - share) * (slopes[at] - line) - share * (slopes[at + 1] - line)
                strays[start + tick] = max(strays[start + tick], abs(tick * (1 - share) * bend))
    return strays


def close_keys(keys: list[int], lines: Floats, step: Floats, joined: int) -> list[int]:
    """Add to the keys until a spline through them is within STRAY of the lines on every tick.

    Args:
        keys: Rising ticks, from 0 to the last.
        lines: The poses [ticks, J], on straight lines from key to key.
        step: The radians [J] that each joint moved in the tick before the first.
        joined: The tick by which every joint has had a key.
    """
    keys = sorted({*keys, *(min(joined + ticks, keys[-1]) for ticks in _AFTER_JOINING)})
    while (error := _strays(np.array(keys), lines, step)).max() > STRAY:
        wide = np.flatnonzero(np.maximum.reduceat(error, keys[:-1]) > STRAY)
        worst = (keys[at] + int(error[keys[at] : keys[at + 1]].argmax()) for at in wide)
        keys = sorted({*keys, *worst})
    return keys
