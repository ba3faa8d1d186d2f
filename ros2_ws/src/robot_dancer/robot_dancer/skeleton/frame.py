"""One person's joints at one instant."""

from dataclasses import dataclass, field

from robot_dancer.arrays import Floats, no_values
from robot_dancer.errors import RobotDancerError

MAX_JOINTS = 1024


@dataclass(frozen=True)
class SkeletonFrame:
    """Joint positions [joints, 3] in metres, y up, NaN if unseen, captured at `time` s.

    `confidences` run from 0 (unseen) to 1, or are empty if unknown.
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
