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
    """Poses over time, joined by straight lines.

    It replaces any earlier trajectory from its first time on. After its last, the pose is held.

    Attributes:
        times: Rising [N], in seconds.
        poses: Joint angles [N, 26] in radians, in the order of `JOINTS`.
        moves: For display, the time from which each move is danced, and its name. The ROS
            message does not carry them.

    Raises:
        RobotDancerError: If a value is not finite, the times do not rise, or there are over
            30 000 points or 600 s.

    Example:
        >>> from robot_dancer.robot import STAND
        >>> look_left = STAND + np.eye(26)[0]
        >>> turn = Trajectory(np.array([0.0, 2.0]), np.array([STAND, look_left]))
        >>> turn.at(np.array([0.5, 9.0]))[:, 0].tolist()
        [0.25, 1.0]
    """

    times: Floats
    poses: Floats
    moves: tuple[tuple[float, str], ...] = ()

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
        """Return poses [len(times), 26] in radians, for times in seconds."""
        index = np.interp(times, self.times, np.arange(len(self.times)))
        before = index.astype(int)
        after = np.minimum(before + 1, len(self.times) - 1)
        share = (index - before)[:, None]
        return np.asarray(self.poses[before] + share * (self.poses[after] - self.poses[before]))
