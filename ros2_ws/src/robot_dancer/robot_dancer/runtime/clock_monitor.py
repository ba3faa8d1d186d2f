"""Notice nodes on machines whose clocks disagree with ours."""

import math
from collections import deque
from contextlib import suppress

from robot_dancer.diagnostics import Diagnostics, Status
from robot_dancer.routes import DIAGNOSTICS, NODES
from robot_dancer.runtime.host import BOOTED_AT, Host, booted_at

_MOST_SKEW = 0.02
"""Seconds of skew at which a key pose is visibly off its beat."""
_REPORTS = 4
"""How many of a node's reports are compared."""


def _shares_our_clock(status: Status) -> bool:
    with suppress(ValueError):
        return abs(float(status.readings.get(BOOTED_AT, math.nan)) - booted_at()) < _MOST_SKEW
    return False


class ClockMonitor:
    """Compares the stamp on each of our nodes' diagnostics with the time at which they come.

    A delay is not a skew. So nodes on this machine are left out, and of another's last few
    reports the two quickest must agree, which those of a busy or paused process do not.
    """

    def __init__(self, host: Host) -> None:
        self._host = host
        self._ages = {host.prefix + name: deque[float](maxlen=_REPORTS) for name in NODES}
        if not host.uses_sim_time:
            host.listen(DIAGNOSTICS, self._compare)

    def _compare(self, diagnostics: Diagnostics) -> None:
        for status in diagnostics.statuses:
            ages = self._ages.get(status.name)
            if ages is not None and not _shares_our_clock(status):
                ages.append(self._host.now() - diagnostics.time)
                if len(ages) == _REPORTS:
                    self._judge(status.name, *sorted(ages)[:2])

    def _judge(self, name: str, quickest: float, next_quickest: float) -> None:
        is_ahead = quickest < 0  # which no delay explains
        if is_ahead or next_quickest - quickest < _MOST_SKEW / 2:
            self._host.status.readings[f"clock skew at {name} (s)"] = round(-quickest, 4)
            if abs(quickest) > _MOST_SKEW:
                self._host.status.warn(
                    f"clock skew of {-quickest:+.3f} s at {name}; run chrony on every machine"
                )
