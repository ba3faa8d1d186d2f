"""An Azure Kinect, or a recording made by one."""

import dataclasses
import math
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from robot_dancer.audio.clock_sync import ClockSync
from robot_dancer.devices.kinect.k4a import import_pyk4a, newest_capture, running_camera
from robot_dancer.devices.kinect.k4abt import BodyTracker, load_library
from robot_dancer.devices.kinect.timing import SkeletonTiming
from robot_dancer.devices.source import LiveSource
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming
from robot_dancer.settings import KinectSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector

_TRACKING_PATIENCE = 10.0
"""Seconds for one frame: the first on a GPU, or any on a CPU, can take several."""
_SLOW_START = 4.0
"""Seconds after which a tracker that is still starting is taken to be preparing its GPU."""
_PLAYBACK_AHEAD = 60
"""Unread skeletons, two seconds' worth, at which a recording is slowed to about its own speed."""

_Opened = tuple[Any, Iterator[tuple[Any, float]]]
"""A calibration, and captures with the seconds to add to their device time."""


class Kinect(LiveSource[SkeletonFrame]):
    """One dancer's skeletons, from an Azure Kinect and the Body Tracking SDK 1.1.

    A camera's are stamped when their depth image was captured, on `time.monotonic`, and come
    from its newest image, however slow the tracker. A recording's are timed from its first image,
    and come as fast as they are read.

    Args:
        settings: Which camera or recording, and where tracking runs.

    Attributes:
        timing: The age and the rate of a camera's skeletons.

    Raises:
        RobotDancerError: If the camera, its depth engine or the tracker does not start.

    Example:
        >>> Kinect(KinectSettings(device=9))
        Traceback (most recent call last):
        robot_dancer.errors.RobotDancerError: Kinect 9: ...
    """

    def __init__(self, settings: KinectSettings) -> None:
        self._settings, self.timing = settings, SkeletonTiming()
        self._name = settings.recording or f"Kinect {settings.device}"
        super().__init__(self._name)

    @property
    def warning(self) -> str:
        """Say so, with the fix, if tracking is too slow to be of use; else empty."""
        if not self.timing.too_slow:
            return ""
        return (
            f"{self._name}: tracks only {self.timing.rate:.0f} frames a second on "
            f"{self._settings.mode}; use a faster GPU, or set kinect.mode"
        )

    def _capture(self) -> None:
        self._tie, self._selector = ClockSync(), DancerSelector()
        with blaming(self._name), ExitStack() as cleanup:
            pyk4a = import_pyk4a()
            try:
                opener = self._open_recording if self._settings.recording else self._open_camera
                calibration, captures = opener(cleanup)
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
                    if not self._settings.recording:
                        stamp = capture.depth_timestamp_usec / 1e6 + offset
                        self.timing.add(stamp, time.monotonic())
            except (pyk4a.K4AException, pyk4a.K4ATimeoutException):
                if self._settings.recording:
                    raise RobotDancerError(
                        "is corrupt, or not a Kinect recording; use k4arecorder"
                    ) from None
                raise RobotDancerError(
                    "does not answer; check its power, USB 3 and udev rules"
                ) from None

    def _open_camera(self, cleanup: ExitStack) -> _Opened:
        camera = cleanup.enter_context(running_camera(self._settings.device))

        def captures() -> Iterator[tuple[Any, float]]:
            while not self._closing.is_set():
                capture = newest_capture(camera)
                if capture.depth is not None:
                    taken = capture.depth_timestamp_usec / 1e6
                    arrived = capture.depth_system_timestamp_nsec / 1e9 or time.monotonic()
                    yield capture, self._tie.stamp(taken, arrived) - taken - self._settings.latency

        return camera.calibration, captures()

    def _open_recording(self, cleanup: ExitStack) -> _Opened:
        path = Path(self._settings.recording)
        path.stat()
        playback = import_pyk4a().PyK4APlayback(path)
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
