"""The `kinect_markers` node."""

from robot_dancer.devices.kinect.timing import SkeletonTiming
from robot_dancer.messages.codec import Message
from robot_dancer.settings import KinectMarkersSettings, Settings
from robot_dancer.skeleton.azure import bodies_in_markers
from robot_dancer.skeleton.selection import DancerSelector
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import WARN, DancerNode


class KinectMarkersNode(DancerNode[KinectMarkersSettings]):
    """Takes one dancer from the Azure Kinect ROS driver's MarkerArray."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("kinect_markers", defaults)
        self._selector, self._timing = DancerSelector(), SkeletonTiming()
        self.subscribe("body_tracking_data", self._convert)

    def _convert(self, message: Message) -> None:
        if message.markers:
            time = self.codec.seconds(message.markers[0].header.stamp) - self.settings.latency
            bodies = bodies_in_markers(time, message.markers)
            self.emit(body for body in bodies if self._selector.accepts(body))
            self._timing.add(time, self.now())
            self.readings |= self._timing.readings()
            if self._timing.too_slow:
                self.report(
                    WARN,
                    f"the Kinect's driver gives only {self._timing.rate:.0f} frames a second; "
                    "start it with fps:=30, and track on a GPU",
                )


def main() -> None:
    """Run this node alone."""
    run_alone(KinectMarkersNode)


if __name__ == "__main__":
    main()
