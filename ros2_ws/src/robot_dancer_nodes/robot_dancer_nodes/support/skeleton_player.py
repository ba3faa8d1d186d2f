"""What the nodes that play a recorded dancer share."""

from collections.abc import Iterable
from typing import Any

from robot_dancer.devices.players import TakePlayer
from robot_dancer.messages.codec import Message
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer_nodes.support.node import DancerNode

_DISCOVERY_GRACE = 1.0
"""Seconds for the subscribers to meet the publisher before the first frame."""


class SkeletonPlayer(TakePlayer):
    """Publishes each frame at its time, counted from the start of the song or else from now."""

    def __init__(self, node: DancerNode[Any], *, follow_audio: bool, rate: float = 1.0) -> None:
        super().__init__(rate)
        self._node = node
        if follow_audio:
            node.subscribe("song_start", self._begin)
        else:
            self.start = node.now() + _DISCOVERY_GRACE

    def _begin(self, stamp: Message) -> None:
        self.start = self._node.codec.seconds(stamp)

    def publish_due(self, more: Iterable[SkeletonFrame] = ()) -> float:
        """Queue more frames, publish those due, and return how many seconds have been played."""
        self.waiting.extend(more)
        now = self._node.now()
        self._node.emit(self.due(now))
        return self.elapsed(now)
