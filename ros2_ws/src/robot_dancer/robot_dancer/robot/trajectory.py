"""Poses over time."""

from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.robot.nao import JOINTS

TICK = 0.02
"""Seconds in one cycle of NAO's motion controller."""
MAX_POINTS = 30_000
MAX_SECONDS = 600.0


@dataclass(frozen=True)
class Trajectory:
    """Poses [N, 26] at rising `times` [N], joined by straight lines.

    It replaces any earlier trajectory from its first time on. After its last, the pose is held.
    """

    times: Floats
    poses: Floats

    def __post_init__(self) -> None:
        count = len(self.times)
        if not 1 <= count <= MAX_POINTS or self.poses.shape != (count, len(JOINTS)):
            raise RobotDancerError(f"a trajectory needs 1 to {MAX_POINTS} poses of all the joints")
        if not np.isfinite(self.poses).all():
            joint = JOINTS[np.argwhere(~np.isfinite(self.poses))[0, 1]]
            raise RobotDancerError(f"a trajectory gives {joint} an angle that is NaN or infinite")
        if not (np.diff(self.times) > 0).all() or not np.ptp(self.times) <= MAX_SECONDS:
            raise RobotDancerError(f"a trajectory's times must rise, within {MAX_SECONDS:.0f} s")

    def at(self, times: Floats) -> Floats:
        """Return poses [len(times), 26]."""
        index = np.interp(times, self.times, np.arange(len(self.times)))
        before = index.astype(int)
        after = np.minimum(before + 1, len(self.times) - 1)
        share = (index - before)[:, None]
        return np.asarray(self.poses[before] + share * (self.poses[after] - self.poses[before]))
