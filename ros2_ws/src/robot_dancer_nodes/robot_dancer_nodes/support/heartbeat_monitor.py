"""Notice nodes that have died or hung."""

import time
from typing import Any

from robot_dancer.messages.codec import Message
from robot_dancer.routes import NODES
from robot_dancer_nodes.support.node import STOPPED, WARN, DancerNode

_OVERDUE = 1.8
"""Seconds of silence that mean a missed report, with room for one that is late."""
_FORGOTTEN = 60.0
"""Seconds after which a silent node is taken to have been stopped on purpose."""


class HeartbeatMonitor:
    """Each of our nodes reports once a second. Two nodes watch the rest, so either may die."""

    def __init__(self, node: DancerNode[Any]) -> None:
        prefix = f"{node.get_namespace()}/".lstrip("/")
        self._node, self._ours = node, {prefix + name for name in NODES}
        self._heard: dict[str, float] = {}
        self._checked = time.monotonic()
        node.subscribe("/diagnostics", self._note)
        node.every(0.25, self._check)

    def _note(self, message: Message) -> None:
        for status in message.status:
            if status.message == STOPPED:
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
            self._node.report(WARN, f"{', '.join(silent)} has stopped reporting; restart it")
