"""Where the robot's joints really are."""

from dataclasses import dataclass, field

import numpy as np

from robot_dancer.arrays import Floats, no_values
from robot_dancer.robot.body import Body


@dataclass(frozen=True)
class JointState:
    """Angles in radians and, if they are known, speeds in rad/s and torques in N m."""

    time: float
    joints: tuple[str, ...]
    positions: Floats
    velocities: Floats = field(default_factory=no_values)
    efforts: Floats = field(default_factory=no_values)

    @property
    def angles(self) -> dict[str, float]:
        """Each position, by its joint's name."""
        return dict(zip(self.joints, self.positions.tolist(), strict=False))

    def pose(self, body: Body) -> Floats:
        """Return the angles in a body's order. A joint that is missing, or NaN, is as it stands."""
        angles = self.angles
        pose = np.array([angles.get(name, np.nan) for name in body.joints])
        return np.where(np.isfinite(pose), pose, body.stand)
