"""A recording of one dancer."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.skeleton.frame import SkeletonFrame

_SHORTEST_STEP = 0.015
_MOST_POSITIONS = 30_000_000


def check_size(frames: int, joints: int) -> None:
    """Refuse a take that would not fit in memory."""
    if frames * joints > _MOST_POSITIONS:
        raise RobotDancerError(f"has {frames} frames of {joints} joints, over 30 million; split it")


@dataclass(frozen=True)
class Take:
    """`positions` [T, J, 3] in metres, y up, NaN if unseen, at `times` [T] in seconds."""

    times: Floats
    positions: Floats
    joints: tuple[str, ...]

    def frames(self) -> Iterator[SkeletonFrame]:
        """Yield frames in order of time, thinning motion capture to about 60 a second."""
        last = -np.inf
        for index in np.argsort(self.times, kind="stable"):
            if (time := float(self.times[index])) - last >= _SHORTEST_STEP:
                last = time
                yield SkeletonFrame(time, self.joints, self.positions[index])
