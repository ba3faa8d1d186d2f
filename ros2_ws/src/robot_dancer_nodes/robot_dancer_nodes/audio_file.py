"""The `audio_file` node."""

import math

from robot_dancer.devices.players import SongPlayer
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.sound.audio import LIVE_BLOCK
from robot_dancer.settings import AudioFileSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode

_DISCOVERY_GRACE = 0.5
"""Seconds for the subscribers to meet the publisher too, once it has met them."""


class AudioFileNode(DancerNode[AudioFileSettings]):
    """Publishes each block when a microphone would have finished capturing it."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("audio_file", defaults)
        self._player, self._begin_at = SongPlayer(self.settings), math.inf
        if self._player.unheard:
            self.get_logger().info(self._player.unheard)
        self.readings["song"] = self._player.name
        self.every(LIVE_BLOCK / 4, self._publish_due)

    def _begin_when_heard(self, now: float) -> None:
        self.waiting_for = "" if self.get_clock().now().nanoseconds else "/clock"
        heard = self.subscribers("audio") >= self.settings.subscribers
        if heard and not (self.held or self.waiting_for):
            self._begin_at = min(self._begin_at, now + _DISCOVERY_GRACE)
        if now >= self._begin_at:
            self._player.begin(now)
            self.publish("song_start", self.codec.stamp(self._player.start))

    def _publish_due(self) -> None:
        now = self.now()
        if math.isinf(self._player.start):
            self._begin_when_heard(now)
        try:
            self.emit(self._player.due(now))
        except RobotDancerError as error:
            self.failure = error
        self.finished = self._player.finished(now)

    def summary(self) -> dict[str, object]:
        """Say how much was played."""
        return {"Played": f"{self._player.played:.1f} s"}

    def close(self) -> None:
        """Stop the sound."""
        self._player.close()


def main() -> None:
    """Run this node alone."""
    run_alone(AudioFileNode)


if __name__ == "__main__":
    main()
