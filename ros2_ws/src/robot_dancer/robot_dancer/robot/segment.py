"""The motion from one key pose to the next."""

from dataclasses import dataclass, replace

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot.trajectory import TICK

PEAK_SPEED = 1.5
"""A segment's top speed over its mean speed."""
PEAK_ACCELERATION = 6.0
"""A segment's top acceleration, times its duration squared, over its length."""


@dataclass(frozen=True)
class Segment:
    """A cubic from rest to rest, with a `bounce` [26] that peaks halfway.

    A segment that takes over in mid-flight carries a `handover`: the time, and the errors in
    pose and velocity then, which fade out by its end. `name` is for display.
    """

    start: float
    end: float
    origin: Floats
    key: Floats
    bounce: Floats
    handover: tuple[float, Floats, Floats] | None = None
    name: str = ""

    def at(self, times: Floats) -> Floats:
        """Return poses [len(times), 26]; the key is held after the end."""
        share = np.clip((times[:, None] - self.start) / (self.end - self.start), 0, 1)
        poses = self.origin + (self.key - self.origin) * share**2 * (3 - 2 * share)
        poses += self.bounce * np.sin(np.pi * share) ** 2
        if self.handover:
            time, pose, velocity = self.handover
            share = np.clip((times[:, None] - time) / (self.end - time), 0, 1)
            poses += (1 - share) ** 2 * (
                pose * (1 + 2 * share) + velocity * (self.end - time) * share
            )
        return np.asarray(poses)

    def state(self, time: float) -> tuple[Floats, Floats]:
        """Return the pose, and the velocity in rad/s."""
        pose, later = self.at(np.array([time, time + 1e-3]))
        return pose, (later - pose) / 1e-3

    def taking_over(self, time: float, pose: Floats, velocity: Floats) -> "Segment":
        """Return this segment, bent so that it has the given pose and velocity at `time`."""
        own_pose, own_velocity = replace(self, handover=None).state(time)
        return replace(self, handover=(time, pose - own_pose, velocity - own_velocity))

    def ticks(self) -> Floats:
        """Return poses a TICK apart, from one before it takes over to just past its end."""
        start = self.handover[0] if self.handover else self.start
        poses = self.at(np.arange(start - TICK, self.end + TICK, TICK))
        poses[0] = poses[1] - TICK * self.state(start)[1] if self.handover else poses[1]
        return poses
