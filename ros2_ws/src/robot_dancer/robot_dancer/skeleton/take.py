"""A recording of one dancer."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.skeleton.frame import SkeletonFrame

_SHORTEST_STEP = 0.015
"""Seconds between the frames that are played: 60 a second pass, and no listener needs more."""
_MOST_POSITIONS = 30_000_000


def check_size(frames: int, joints: int) -> None:
    """Refuse a take that would not fit in memory."""
    if frames * joints > _MOST_POSITIONS:
        raise RobotDancerError(f"has {frames} frames of {joints} joints, over 30 million; split it")


@dataclass(frozen=True)
class Take:
    """A recording of one dancer.

    Attributes:
        times: [T] in seconds, on the clock of the sound.
        positions: [T, J, 3] in metres, with y up; NaN for a joint that is unseen.
        joints: [J] their names.

    Example:
        >>> take = Take(np.arange(120) / 120, np.zeros((120, 1, 3)), ("head",))
        >>> len(list(take.frames()))
        60
    """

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
