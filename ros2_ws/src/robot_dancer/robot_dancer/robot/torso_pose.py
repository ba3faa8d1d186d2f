"""Where the robot really is."""

from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats


@dataclass(frozen=True)
class TorsoPose:
    """The torso's pose in any frame that is fixed to the floor, with z up.

    Attributes:
        time: Seconds, on the trajectories' clock.
        position: [3], in metres.
        orientation: [4], a quaternion (w, x, y, z).

    Example:
        >>> TorsoPose(0.0, np.array([1, 2, 0.3]), np.array([1.0, 0, 0, 1])).on_floor.round(2)
        array([1.  , 2.  , 1.57])
    """

    time: float
    position: Floats
    orientation: Floats

    def as_vector(self) -> Floats:
        """Return (x, y, z, qw, qx, qy, qz)."""
        return np.append(self.position, self.orientation)

    @property
    def on_floor(self) -> Floats:
        """Its (x, y, yaw), in metres and radians."""
        w, x, y, z = self.orientation
        yaw = np.arctan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
        return np.append(self.position[:2], yaw)
