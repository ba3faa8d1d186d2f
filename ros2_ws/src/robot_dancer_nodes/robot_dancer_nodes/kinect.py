"""The `kinect` node."""

from robot_dancer.devices.kinect import Kinect
from robot_dancer.settings import KinectSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.live_source import LiveSourceNode
from robot_dancer_nodes.support.node import WARN
from robot_dancer_nodes.support.skeleton_player import SkeletonPlayer


class KinectNode(LiveSourceNode[KinectSettings]):
    """Tracks one dancer."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("kinect", defaults)
        self._kinect = Kinect(self.settings)
        follow_audio = self.settings.follow_audio
        self._player = (
            SkeletonPlayer(self, follow_audio=follow_audio) if self.settings.recording else None
        )
        self.capture(self._kinect)
        self.every(1.0, self._report_timing)

    def _report_timing(self) -> None:
        self.readings |= self._kinect.timing.readings()
        if self._kinect.warning:
            self.report(WARN, self._kinect.warning)

    def publish_captures(self) -> None:
        """Publish a camera's skeletons at once, and a recording's when they are due."""
        if self._player is None:
            super().publish_captures()
        else:
            self._player.publish_due(() if self._player.waiting else self._kinect.read())


def main() -> None:
    """Run this node alone."""
    run_alone(KinectNode)


if __name__ == "__main__":
    main()
