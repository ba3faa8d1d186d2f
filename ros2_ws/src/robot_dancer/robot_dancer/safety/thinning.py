"""Fewer keys for a plan that has passed the gate, such that what is left passes it too."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import Trajectory
from robot_dancer.safety.gate import SafetyGate

_SPANS = (24, 12, 6, 3)
"""Ticks from one key to the next, in the order in which they are tried."""
_NEAR_SECONDS = 0.8
"""How much of a plan is likely to be played before the next one replaces it."""
_NEAR_ERROR, _FAR_ERROR = 0.001, 0.03
"""Radians by which a line may stray from the plan: in that part, and in the rest."""


class Thinner:
    """Replaces runs of ticks by straight lines, wherever the gate passes the line unchanged.

    A line cuts a corner, and its ends are sudden changes of velocity, so a line between two
    safe poses need not be safe. Where none is, the plan's own ticks stay.
    """

    def __init__(self, body: Body) -> None:
        self._gate = SafetyGate(body)

    def thin(self, plan: Trajectory, before: Floats, first_span: int) -> Trajectory:
        """Return some of a plan's points, with its first and its last.

        Args:
            plan: Poses a TICK apart, as a gate gave them.
            before: The pose a TICK before the plan's first.
            first_span: The ticks wanted from the first point to the second. There are fewer
                only if the gate objects.
        """
        poses, last = plan.poses, len(plan.poses) - 1
        moves = np.append(np.flatnonzero(np.diff(poses, axis=0).any(axis=1)), last)
        keys = [0]
        while (start := keys[-1]) < last:
            if start == 0:
                spans, tolerance = list(range(first_span, 1, -1)), np.inf
            else:
                near = plan.times[start] - plan.times[0] < _NEAR_SECONDS
                spans, tolerance = list(_SPANS), _NEAR_ERROR if near else _FAR_ERROR
            # A hold needs no keys, and leaving them out changes nothing.
            end = int(moves[moves.searchsorted(start)])
            if end < start + (first_span if start == 0 else 1):
                ends = (start + span for span in spans if start + span <= last)
                end = next(
                    (each for each in ends if self._passes(poses, before, start, each, tolerance)),
                    start + 1,
                )
            before = poses[end] - (poses[end] - poses[start]) / (end - start)
            keys.append(end)
        return Trajectory(plan.times[keys], poses[keys])

    def _passes(
        self, poses: Floats, before: Floats, start: int, end: int, tolerance: float
    ) -> bool:
        """Judge a line, and the step from it back onto the plan."""
        shares = np.arange(1, end - start + 1)[:, None] / (end - start)
        line = poses[start] + shares * (poses[end] - poses[start])
        if abs(line - poses[start + 1 : end + 1]).max() > tolerance:
            return False
        self._gate.restart(poses[start], before)
        for pose in (*line, poses[min(end + 1, len(poses) - 1)]):
            self._gate.step(pose)
            if self._gate.objection:
                return False
        return True
