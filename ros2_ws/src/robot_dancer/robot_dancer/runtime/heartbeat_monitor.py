"""Notice nodes that have died or hung."""

import time

from robot_dancer.diagnostics import STOPPED, Diagnostics
from robot_dancer.routes import DIAGNOSTICS, NODES
from robot_dancer.runtime.host import Host

_OVERDUE = 1.8
"""Seconds of silence that mean a missed report, with room for one that is late."""
_FORGOTTEN = 60.0
"""Seconds after which a silent node is taken to have been stopped on purpose."""


class HeartbeatMonitor:
    """Each of our nodes reports once a second. Two nodes watch the rest, so either may die."""

    def __init__(self, host: Host) -> None:
        self._host, self._ours = host, {host.prefix + name for name in NODES}
        self._heard: dict[str, float] = {}
        self._checked = time.monotonic()
        host.listen(DIAGNOSTICS, self._note)
        host.every(0.25, self._check)

    def _note(self, diagnostics: Diagnostics) -> None:
        for status in diagnostics.statuses:
            if status.message == STOPPED or self._host.is_beside(status.name):
                self._heard.pop(status.name, None)
            elif status.name in self._ours:
                self._heard[status.name] = time.monotonic()

    def _check(self) -> None:
        now = time.monotonic()
        if now - self._checked > 1:  # it was this process that stalled
            self._heard = dict.fromkeys(self._heard, now)
        self._checked = now
        self._heard = {name: last for name, last in self._heard.items() if now - last < _FORGOTTEN}
        if silent := [name for name, last in self._heard.items() if now - last > _OVERDUE]:
            self._host.status.warn(f"{', '.join(silent)} has stopped reporting; restart it")
