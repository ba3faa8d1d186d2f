"""The skeletons of the Azure Kinect's own ROS driver."""

from collections.abc import Iterator

from robot_dancer.devices.kinect.timing import SkeletonTiming
from robot_dancer.messages.codec import Message
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.settings import KinectMarkersSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.azure import bodies_in_markers
from robot_dancer.skeleton.selection import DancerSelector


class KinectMarkersSource(Part[KinectMarkersSettings]):
    """Takes one dancer from that driver's MarkerArray."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._selector, self._timing = DancerSelector(), SkeletonTiming()

    def convert(self, message: Message) -> Iterator[SkeletonFrame]:
        """Give the dancer's skeleton, and say if they come too slowly."""
        if not message.markers:
            return
        time = self.host.codec.seconds(message.markers[0].header.stamp) - self.settings.latency
        yield from filter(self._selector.accepts, bodies_in_markers(time, message.markers))
        self._timing.add(time, self.host.now())
        self.status.readings |= self._timing.readings()
        if self._timing.too_slow:
            self.status.warn(
                f"the Kinect's driver gives only {self._timing.rate:.0f} frames a second; "
                "start it with fps:=30, and track on a GPU"
            )
