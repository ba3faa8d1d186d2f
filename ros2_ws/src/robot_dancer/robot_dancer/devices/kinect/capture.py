"""An Azure Kinect, or a recording made by one."""

import dataclasses
import math
import os
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from robot_dancer.audio.clock_sync import ClockSync
from robot_dancer.devices.kinect.k4abt import BodyTracker, load_library
from robot_dancer.devices.source import LiveSource
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming
from robot_dancer.settings import KinectSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector

_CAPTURE_TIMEOUT_MS = 1500
_TRACKING_PATIENCE = 10.0
_SLOW_START = 4.0
_PLAYBACK_AHEAD = 60


def _pyk4a() -> Any:
    os.environ.setdefault("K4A_ENABLE_LOG_TO_STDOUT", "0")
    try:
        import pyk4a
    except ImportError:
        raise RobotDancerError(
            "pyk4a is missing; install the `kinect` extra, with NumPy 1"
        ) from None
    return pyk4a


class Kinect(LiveSource[SkeletonFrame]):
    """One dancer's skeletons, stamped when their depth image was captured.

    A recording's are timed from its first image, and come as fast as they are read.
    """

    def __init__(self, settings: KinectSettings) -> None:
        self._settings = settings
        self._name = settings.recording or f"Kinect {settings.device}"
        super().__init__(self._name)

    def _capture(self) -> None:
        self._tie, self._selector = ClockSync(), DancerSelector()
        with blaming(self._name), ExitStack() as cleanup:
            pyk4a = _pyk4a()
            try:
                opener = self._open_recording if self._settings.recording else self._open_camera
                calibration, captures = opener(pyk4a, cleanup)
                library = load_library(self._settings.library)
                # A first start may take many seconds to prepare the GPU; that is no fault.
                patience = threading.Timer(_SLOW_START, self._opened)
                patience.start()
                cleanup.callback(patience.cancel)
                tracker = cleanup.enter_context(
                    closing(BodyTracker(library, calibration, self._settings.mode))
                )
                self._opened()
                for capture, offset in captures:
                    for frame in tracker.track(capture, _TRACKING_PATIENCE):
                        if self._selector.accepts(frame):
                            self._items.append(dataclasses.replace(frame, time=frame.time + offset))
            except (pyk4a.K4AException, pyk4a.K4ATimeoutException):
                if self._settings.recording:
                    raise RobotDancerError(
                        "is corrupt, or not a Kinect recording; use k4arecorder"
                    ) from None
                raise RobotDancerError(
                    "does not answer; check its power, USB 3 and udev rules"
                ) from None

    def _open_camera(
        self, pyk4a: Any, cleanup: ExitStack
    ) -> tuple[Any, Iterator[tuple[Any, float]]]:
        if pyk4a.connected_device_count() <= self._settings.device:
            raise RobotDancerError("is not connected; check its power, USB 3 and udev rules")
        depth_only = pyk4a.Config(
            color_resolution=pyk4a.ColorResolution.OFF, synchronized_images_only=False
        )
        camera = pyk4a.PyK4A(depth_only, self._settings.device)
        camera.start()

        def stop() -> None:
            with suppress(pyk4a.K4AException):
                camera.stop()

        def captures() -> Iterator[tuple[Any, float]]:
            while not self._closing.is_set():
                capture = camera.get_capture(_CAPTURE_TIMEOUT_MS)
                if capture.depth is not None:
                    taken = capture.depth_timestamp_usec / 1e6
                    arrived = capture.depth_system_timestamp_nsec / 1e9 or time.monotonic()
                    yield capture, self._tie.stamp(taken, arrived) - taken - self._settings.latency

        cleanup.callback(stop)
        return camera.calibration, captures()

    def _open_recording(
        self, pyk4a: Any, cleanup: ExitStack
    ) -> tuple[Any, Iterator[tuple[Any, float]]]:
        path = Path(self._settings.recording)
        path.stat()
        playback = pyk4a.PyK4APlayback(path)
        playback.open()
        cleanup.callback(playback.close)

        def captures() -> Iterator[tuple[Any, float]]:
            first = math.inf
            with suppress(EOFError):
                while not self._closing.wait(0.05 * (len(self._items) > _PLAYBACK_AHEAD)):
                    capture = playback.get_next_capture()
                    if capture.depth is not None:
                        first = min(first, capture.depth_timestamp_usec / 1e6)
                        yield capture, -first
            self.ended = True

        return playback.calibration, captures()
