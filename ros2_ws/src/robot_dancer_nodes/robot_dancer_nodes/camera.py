"""The `camera` node."""

import dataclasses
import math
import time
from collections.abc import Callable
from functools import partial

from PIL.Image import Image

from robot_dancer.devices.camera import Camera
from robot_dancer.devices.camera.capture import NOBODY_IN_VIEW
from robot_dancer.devices.camera.live import LivePoses
from robot_dancer.devices.camera.pictures import PictureConverter
from robot_dancer.devices.camera.video import Shot
from robot_dancer.messages.codec import Message
from robot_dancer.routes import COMPRESSED_IMAGE, IMAGE, SONG_START
from robot_dancer.settings import CameraSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import WARN, DancerNode

_POLL = 0.01  # seconds
_STATUS_PERIOD = 0.5  # seconds
_TOO_OLD = 1.0  # seconds; such skeletons piled up while the other nodes were loading


class CameraNode(DancerNode[CameraSettings]):
    """Publishes the skeleton of one dancer, and never a picture.

    Attributes:
        camera: The driver, whose `picture()` a page in the same process may show.
    """

    def __init__(self, defaults: Settings) -> None:
        super().__init__("camera", defaults)
        self._song_start = math.inf
        self.camera: Camera | LivePoses
        topics = {route.topic for route in self.row.takes if self.has(route)}
        if images := topics & {IMAGE, COMPRESSED_IMAGE}:
            self.camera, converter = LivePoses(self.settings), PictureConverter()
            convert = converter.from_image if IMAGE in images else converter.from_compressed_image
            self.subscribe(images.pop().name, partial(self._see, self.camera, convert))
        else:
            self.camera = Camera(self.settings)
        if SONG_START in topics:
            self.subscribe(SONG_START.name, self._begin)
        self.watch(self.camera)
        self.every(_POLL, self._publish)
        self.every(_STATUS_PERIOD, self._report_view)

    def _begin(self, stamp: Message) -> None:
        self._song_start = self.codec.seconds(stamp)

    def _see(self, poses: LivePoses, convert: Callable[[Message], Image], image: Message) -> None:
        stamp = image.header.stamp
        taken = self.codec.seconds(stamp) if stamp.sec or stamp.nanosec else self.now()
        poses.offer(Shot(taken - self.settings.latency, partial(convert, image)))

    def _publish(self) -> None:
        skeletons = self.camera.read()
        if isinstance(self.camera, Camera):
            now = time.monotonic()
            offset = self.now() - now
            if self.settings.follow_audio:
                self.camera.play_from(self._song_start - offset)
            skeletons = [
                dataclasses.replace(each, time=each.time + offset)
                for each in skeletons
                if now - each.time < _TOO_OLD + self.settings.latency
            ]
        if skeletons:
            self.readings["age"] = f"{self.now() - skeletons[-1].time:.3f} s"
            self.emit(skeletons)

    def _report_view(self) -> None:
        self.readings.update(in_view=self.camera.in_view, dropped=self.camera.dropped)
        if self.camera.nobody_in_view:
            self.report(WARN, NOBODY_IN_VIEW)

    def close(self) -> None:
        """Release the camera."""
        self.camera.close()


def main() -> None:
    """Run this node alone."""
    run_alone(CameraNode)


if __name__ == "__main__":
    main()
