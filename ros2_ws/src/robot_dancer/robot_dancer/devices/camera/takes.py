"""The dancer in a whole video."""

import math
from collections.abc import Callable, Iterator
from itertools import takewhile
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.devices.camera.estimator import PoseEstimator
from robot_dancer.devices.camera.lifting import JOINTS
from robot_dancer.devices.camera.video import VideoFile
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import replacing
from robot_dancer.settings import CameraSettings
from robot_dancer.skeleton import SkeletonFrame, Take

_NOWHERE, _UNSEEN = np.full((len(JOINTS), 3), np.nan), np.zeros(len(JOINTS))


class VideoDancer:
    """Goes through a video once.

    Attributes:
        video: The open file.
        estimator: Its `overlay` shows the picture of the skeleton that was last yielded.
        on_progress: Called with the time of each picture.
        pictures: How many have been looked at.
        seen: How many of them showed somebody.
    """

    def __init__(self, path: Path, settings: CameraSettings) -> None:
        self.video, self.pictures, self.seen = VideoFile(path), 0, 0
        self.on_progress: Callable[[float], None] = lambda _: None
        try:
            self.estimator = PoseEstimator(settings)
        except RobotDancerError:
            self.close()
            raise

    def frames(self) -> Iterator[SkeletonFrame]:
        """Yield a skeleton for each picture; while nobody is in view, no joint of it is seen."""
        for time, picture in self.video.shots():
            found = self.estimator.process(picture(), time)
            self.pictures, self.seen = self.pictures + 1, self.seen + (found is not None)
            self.on_progress(time)
            yield found or SkeletonFrame(time, JOINTS, _NOWHERE, _UNSEEN)

    def take(self, until: float = math.inf) -> tuple[Take, Floats]:
        """Return the take up to a time, and its confidences [T, J]. It must show somebody."""
        frames = list(takewhile(lambda frame: frame.time <= until, self.frames()))
        if not self.seen:
            raise RobotDancerError(
                f"{self.video.path}: nobody is in view; film a person from the head to the hips"
            )
        times, positions, confidences = (
            np.array([getattr(frame, part) for frame in frames])
            for part in ("time", "positions", "confidences")
        )
        return Take(times, positions, JOINTS), confidences

    def write_take(self, path: Path) -> None:
        """Save the take as npz."""
        with replacing(path) as scratch, scratch.open("wb") as file:
            take, confidences = self.take()
            np.savez_compressed(
                file,
                times=take.times,
                positions=take.positions.astype(np.float32),
                joints=np.array(take.joints),
                confidences=confidences.astype(np.float32),
            )

    def close(self) -> None:
        """Release the file."""
        self.video.close()
