"""What the nodes that capture from a device share."""

import dataclasses
import time
from typing import Any, TypeVar

from robot_dancer.devices.source import LiveSource
from robot_dancer.settings.schema import Section
from robot_dancer_nodes.support.node import DancerNode

_Settings = TypeVar("_Settings", bound=Section)
_POLL = 0.01
"""Seconds between looks at the device: a quarter of a block of sound."""
_TOO_OLD = 3.0
"""Seconds after which a capture is dropped, as the listeners would start anew in any case."""


class LiveSourceNode(DancerNode[_Settings]):
    """Publishes what a device captures, with its stamps moved to the ROS clock."""

    def capture(self, source: LiveSource[Any]) -> None:
        """Start publishing."""
        self._source = source
        self._started = False
        self.watch(source)
        self.every(_POLL, self.publish_captures)

    def publish_captures(self) -> None:
        """Publish what has come since the last call."""
        captures, started, self._started = self._source.read(), self._started, True
        if captures and started:  # what piled up while the other nodes were loading is dropped
            now = time.monotonic()
            offset = self.now() - now
            fresh = (each for each in captures if now - each.time < _TOO_OLD)
            self.emit(dataclasses.replace(each, time=each.time + offset) for each in fresh)

    def close(self) -> None:
        """Release the device."""
        self._source.close()
