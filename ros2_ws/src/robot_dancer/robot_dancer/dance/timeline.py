"""Which move is danced when."""

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise

from robot_dancer.dance.ending import HOLD, STANDING
from robot_dancer.robot import Trajectory

_SHORTEST = 0.001
"""Seconds. A row that is shorter would be written with no length."""
_PAUSE = 1.0
"""Seconds. A shorter hold is a pause in a move, and gets no row of its own."""


class Timeline:
    """Splices the names in each plan, as a sink splices its poses."""

    def __init__(self) -> None:
        self._starts, self._names = [-math.inf], [STANDING]

    def follow(self, plan: Trajectory) -> None:
        """Replace what was planned from the plan's first time on."""
        kept = bisect_left(self._starts, plan.times[0])
        del self._starts[kept:], self._names[kept:]
        for start, name in plan.moves:
            if name != self._names[-1]:
                self._starts.append(start)
                self._names.append(name)

    def at(self, time: float) -> str:
        """Return the name of what is danced then."""
        return self._names[bisect_right(self._starts, time) - 1]

    def rows(self, end: float, begin: float = 0.0) -> list[tuple[float, float, str]]:
        """Return (start, end, name), with no gap, from `begin` to `end`."""
        edges = [min(max(start, begin), end) for start in (*self._starts, end)]
        rows: list[tuple[float, float, str]] = []
        for (start, stop), name in zip(pairwise(edges), self._names, strict=True):
            paused = name == HOLD and stop - start < _PAUSE
            if rows and (paused or name == rows[-1][2] or stop - start < _SHORTEST):
                rows[-1] = (rows[-1][0], stop, rows[-1][2])
            elif stop - start >= _SHORTEST:
                rows.append((start, stop, name))
        return rows
