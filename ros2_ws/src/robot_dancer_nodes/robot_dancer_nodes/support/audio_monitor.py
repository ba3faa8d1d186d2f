"""Say on /diagnostics what is wrong with the stream of sound."""

import math
from typing import Any

from robot_dancer.audio import AudioBlock
from robot_dancer_nodes.support.node import WARN, DancerNode

_LEAST_GAP = 0.008
"""Seconds. A smaller gap between blocks is the stamps following a clock's drift."""
_LEAST_STEP_BACK = 0.25
"""Seconds. A smaller step back is a corrected stamp, and not a new start."""


class AudioMonitor:
    """Compares each block's stamp with the end of the one before."""

    def __init__(self, node: DancerNode[Any]) -> None:
        self._node, self._expected, self._lost = node, math.nan, 0.0

    def check(self, block: AudioBlock) -> None:
        """Take the next block."""
        gap, self._expected = block.time - self._expected, block.end
        if gap > _LEAST_GAP:
            self._lost += gap
            self._node.readings["sound lost (s)"] = round(self._lost, 2)
            self._node.report(
                WARN, f"{gap:.2f} s of audio was lost; check the network and the load"
            )
        elif gap < -_LEAST_STEP_BACK:
            self._node.report(
                WARN, f"audio's time went back by {-gap:.1f} s; listening starts anew"
            )
