"""The `skeleton_file` node."""

from pathlib import Path

from robot_dancer.files import read_skeleton
from robot_dancer.settings import Settings, SkeletonFileSettings
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import make_song
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.skeleton_player import SkeletonPlayer

_LINGER = 1.0


class SkeletonFileNode(DancerNode[SkeletonFileSettings]):
    """Plays a recorded dancer."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("skeleton_file", defaults)
        settings = self.settings
        take = (
            read_skeleton(Path(settings.path), settings)
            if settings.path
            else make_dancer(make_song().beats)
        )
        self._end = float(take.times.max()) + _LINGER * settings.rate
        self._player = SkeletonPlayer(self, follow_audio=settings.follow_audio, rate=settings.rate)
        self._player.waiting.extend(take.frames())
        self.every(1 / 30, self._publish_due)

    def _publish_due(self) -> None:
        self.finished = self._player.publish_due() > self._end


def main() -> None:
    """Run this node alone."""
    run_alone(SkeletonFileNode)


if __name__ == "__main__":
    main()
