"""Fewer keys for a plan that has passed the gate, such that what is left passes it too."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import Trajectory
from robot_dancer.safety.rules import Rules
from robot_dancer.safety.smoothing import close_keys

_SPANS = (24, 12, 6, 3)
"""Ticks from one key to the next, in the order in which they are tried."""
_FIRST_SPAN = 4
"""Ticks to the first key, over which a robot makes up any error in when the plan starts."""
_NEAR_TICKS = 40
"""How much of a plan is likely to be played before the next one replaces it."""
_NEAR_ERROR, _FAR_ERROR = 0.001, 0.03
"""Radians by which a line may stray from the plan: in that part, and in the rest."""


class Thinner:
    """Replaces runs of ticks by straight lines, wherever the gate passes the line unchanged.

    A line cuts a corner, and its ends are sudden changes of velocity, so a line between two
    safe poses need not be safe. Where none is, the plan's own ticks stay. Enough keys are left
    on each line for a robot that smooths them to stay near it. The way to a joint's first key
    starts from its present velocity, so that is judged as a curve and not as a line.

    Args:
        body: The robot, as the plans were gated.
        footwork: Whether a foot may leave the floor.
        real_body: The same without `smoothing.py`'s margins, if `body` has them.
    """

    def __init__(
        self, body: Body, *, footwork: bool = False, real_body: Body | None = None
    ) -> None:
        self._rules = Rules(body, footwork=footwork)
        self._real_rules = Rules(real_body or body, footwork=footwork)

    def thin(self, plan: Trajectory, before: Floats, wanted: Ints) -> tuple[Trajectory, Ints]:
        """Return a plan with fewer points, and the first point [J] that each joint needs a key for.

        Args:
            plan: Poses a TICK apart, as a gate gave them.
            before: The pose a TICK before the plan's first.
            wanted: The fewest ticks [J] to each joint's first key. There are fewer only if the
                gate objects.
        """
        poses, last = plan.poses.copy(), len(plan.poses) - 1
        first_step = poses[0] - before
        spans = self._first_spans(poses, before, np.minimum(wanted, last))
        poses[: spans.max() + 1] = _lines(poses, spans)
        keys = [0, *range(spans.min(), spans.max() + 1)]
        before = poses[keys[-1] - 1]
        moves = np.append(np.flatnonzero(np.diff(poses, axis=0).any(axis=1)), last)
        while (start := keys[-1]) < last:
            end = int(moves[moves.searchsorted(start)])  # a hold needs no keys
            if end == start:
                tolerance = _NEAR_ERROR if start < _NEAR_TICKS else _FAR_ERROR
                lines = (np.full_like(spans, span) for span in _SPANS if start + span <= last)
                safe = (
                    each for each in lines if self._passes(poses[start:], before, each, tolerance)
                )
                end += int(next(safe, [1])[0])
            before = poses[end] - (poses[end] - poses[start]) / (end - start)
            keys.append(end)
        straight = Trajectory(plan.times[keys], poses[keys]).at(plan.times)
        keys = close_keys(keys, straight, first_step, int(spans.max()))
        return Trajectory(plan.times[keys], straight[keys]), np.searchsorted(keys, spans)

    def _first_spans(self, poses: Floats, before: Floats, wanted: Ints) -> Ints:
        """Try one span for all; else a long one only for the joints that want it; else less."""
        longest = max(_FIRST_SPAN, wanted.max())
        choices = [
            *(np.full_like(wanted, span) for span in range(longest, wanted.max() - 1, -1)),
            *(
                np.maximum(wanted, span)
                for span in range(min(_FIRST_SPAN, wanted.max()) - 1, 0, -1)
            ),
            *(np.minimum(wanted, span) for span in range(wanted.max() - 1, 1, -1)),
        ]
        # A move starts a little off its time, and a short span would make that up with a jolt.
        safe = (each for each in choices if self._curves_pass(poses, before, each))
        return next(safe, np.ones_like(wanted))

    def _curves_pass(self, poses: Floats, before: Floats, spans: Ints) -> bool:
        """Judge the way to the first keys as a curve. No key can be added to straighten it."""
        curves = _curves(poses, before, spans)
        motion = np.vstack([before, curves, poses[min(len(curves), len(poses) - 1)]])
        return not self._real_rules.moving(motion, self._real_rules.placed(poses[0]))

    def _passes(self, poses: Floats, before: Floats, spans: Ints, tolerance: float) -> bool:
        """Judge lines from the first pose, and the step from them back onto the plan."""
        lines = _lines(poses, spans)
        if abs(lines - poses[: len(lines)]).max() > tolerance:
            return False
        motion = np.vstack([before, lines, poses[min(len(lines), len(poses) - 1)]])
        return not self._rules.moving(motion, self._rules.placed(poses[0]))


def _lines(poses: Floats, spans: Ints) -> Floats:
    """Return the poses up to the longest span, with each joint on a straight line for its own."""
    ticks, ends = np.arange(spans.max() + 1)[:, None], poses[spans, np.arange(len(spans))]
    return np.where(
        ticks < spans, poses[0] + ticks / spans * (ends - poses[0]), poses[: len(ticks)]
    )


def _curves(poses: Floats, before: Floats, spans: Ints) -> Floats:
    """As `_lines`, but cubics that leave at the present velocity and arrive at the plan's."""
    joints, lines = np.arange(len(spans)), _lines(poses, spans)
    share, slope = np.minimum(np.arange(len(lines))[:, None] / spans, 1), lines[1] - lines[0]
    leaving = poses[0] - before - slope
    arriving = poses[np.minimum(spans + 1, len(poses) - 1), joints] - poses[spans, joints] - slope
    bend = spans * share * (1 - share) * ((1 - share) * leaving - share * arriving)
    return np.asarray(lines + bend)
