"""What the nodes that play a recorded dancer share."""

import dataclasses
import math
from collections import deque
from collections.abc import Iterable
from typing import Any

from robot_dancer.messages.codec import Message
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer_nodes.support.node import DancerNode

_DISCOVERY_GRACE = 1.0
"""Seconds for the subscribers to meet the publisher before the first frame."""


class SkeletonPlayer:
    """Publishes each frame at its time, counted from the start of the song or else from now.

    Attributes:
        waiting: Frames not yet due, in order.
    """

    def __init__(self, node: DancerNode[Any], *, follow_audio: bool, rate: float = 1.0) -> None:
        self._node, self._rate = node, rate
        self._start = math.inf if follow_audio else node.now() + _DISCOVERY_GRACE
        self.waiting: deque[SkeletonFrame] = deque()
        if follow_audio:
            node.subscribe("song_start", self._begin)

    def _begin(self, stamp: Message) -> None:
        self._start = self._node.codec.seconds(stamp)

    def publish_due(self, more: Iterable[SkeletonFrame] = ()) -> float:
        """Queue more frames, publish those due, and return how many seconds have been played."""
        self.waiting.extend(more)
        elapsed = (self._node.now() - self._start) * self._rate
        while self.waiting and self.waiting[0].time <= elapsed:
            frame = self.waiting.popleft()
            self._node.emit([dataclasses.replace(frame, time=self._start + frame.time)])
        return elapsed
