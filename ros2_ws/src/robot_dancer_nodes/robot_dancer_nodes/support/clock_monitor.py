"""Notice nodes on machines whose clocks disagree with ours."""

from collections import deque
from typing import Any

from robot_dancer.messages.codec import Message
from robot_dancer.routes import NODES
from robot_dancer_nodes.support.node import WARN, DancerNode

_MOST_SKEW = 0.02
"""Seconds of skew at which a key pose is visibly off its beat."""
_REPORTS = 4
"""How many of a node's reports are compared."""


class ClockMonitor:
    """Compares the stamp on each of our nodes' diagnostics with the time at which they come.

    The quickest of the last few is taken, since a delay is not a skew.
    """

    def __init__(self, node: DancerNode[Any]) -> None:
        self._node = node
        prefix = f"{node.get_namespace()}/".lstrip("/")
        self._ages: dict[str, deque[float]] = {
            prefix + name: deque(maxlen=_REPORTS) for name in NODES
        }
        if not node.get_parameter("use_sim_time").value:
            node.subscribe("/diagnostics", self._compare)

    def _compare(self, message: Message) -> None:
        node = self._node
        for status in message.status:
            if status.name in self._ages:
                self._ages[status.name].append(
                    node.now() - node.codec.seconds(message.header.stamp)
                )
        skews = {name: -min(ages) for name, ages in self._ages.items() if len(ages) == _REPORTS}
        if skews:
            name = max(skews, key=lambda name: abs(skews[name]))
            node.readings["clock skew (s)"] = round(skews[name], 4)
            if abs(skews[name]) > _MOST_SKEW:
                node.report(
                    WARN,
                    f"clock skew of {skews[name]:+.3f} s at {name}; run chrony on every machine",
                )
