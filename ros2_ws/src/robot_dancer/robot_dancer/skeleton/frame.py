"""One person's joints at one instant."""

from dataclasses import dataclass, field

from robot_dancer.arrays import Floats, no_values
from robot_dancer.errors import RobotDancerError

MAX_JOINTS = 1024


@dataclass(frozen=True)
class SkeletonFrame:
    """One person's joints at one instant.

    Attributes:
        time: When they were captured, in seconds.
        joints: Their names, in any rig's or camera's spelling; 1 to 1024 of them.
        positions: [joints, 3] in metres, with y up; NaN for a joint that is unseen.
        confidences: [joints] from 0 (unseen) to 1, or empty if unknown.
        body_id: Tells apart the people in view.

    Raises:
        RobotDancerError: If the lengths do not agree.

    Example:
        >>> import numpy as np
        >>> SkeletonFrame(0.0, ("head",), np.array([[0.0, 1.6, 0.0]])).body_id
        0
    """

    time: float
    joints: tuple[str, ...]
    positions: Floats
    confidences: Floats = field(default_factory=no_values)
    body_id: int = 0

    def __post_init__(self) -> None:
        count = len(self.joints)
        if not 1 <= count <= MAX_JOINTS:
            raise RobotDancerError(f"a skeleton has {count} joints; give 1 to {MAX_JOINTS}")
        if self.positions.shape != (count, 3) or len(self.confidences) not in (0, count):
            raise RobotDancerError(
                f"a skeleton names {count} joints but has {len(self.positions)} positions and "
                f"{len(self.confidences)} confidences; give one for each"
            )
