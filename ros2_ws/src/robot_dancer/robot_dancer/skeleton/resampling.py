"""Put skeletons that come at any rate, with gaps and bad stamps, on a steady clock."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.skeleton.frame import SkeletonFrame

FRAME_RATE = 30.0
"""Frames a second: a Kinect's."""
MAX_GAP = 0.3
"""Seconds between skeletons that are interpolated; across more, the joints are unseen."""

_MAX_ABSENCE = 5.0
"""Seconds without a skeleton after which what was learnt of the dancer is dropped."""
_MAX_STEP_BACK = 1.0
"""Seconds. A stamp that goes back by more starts a new recording."""
_STAMP_NOISE = 1e-4
"""Seconds by which stamps are rounded on their way through ROS."""
_FARTHEST = 1e4
"""Metres. A joint beyond this is garbage."""


def seen_positions(frame: SkeletonFrame) -> Floats:
    """Return positions [joints, 3], NaN wherever one is unseen or absurd."""
    positions = np.array(frame.positions, np.float64)
    positions[~(abs(positions) < _FARTHEST).all(axis=1)] = np.nan
    if len(frame.confidences):
        positions[frame.confidences <= 0] = np.nan
    return positions


class SkeletonResampler:
    """One body's positions, interpolated to FRAME_RATE.

    Attributes:
        time: The time of the last position given out.
    """

    def __init__(self, first: SkeletonFrame) -> None:
        self._first = first
        self._count = 0
        self._last_time, self._last = first.time, seen_positions(first)
        self.time = first.time

    def continues_with(self, frame: SkeletonFrame) -> bool:
        """Tell whether the frame shows the same body, with no leap in time."""
        same = (frame.body_id, frame.joints) == (self._first.body_id, self._first.joints)
        return same and -_MAX_STEP_BACK < frame.time - self._last_time < _MAX_ABSENCE

    def process(self, frame: SkeletonFrame) -> Floats:
        """Return positions [ticks, joints, 3]; none for a repeated or backward stamp."""
        span = frame.time - self._last_time
        if span < _STAMP_NOISE:
            return np.empty((0, *self._last.shape))
        due = int((frame.time - self._first.time + _STAMP_NOISE) * FRAME_RATE)
        times = self._first.time + np.arange(self._count + 1, due + 1) / FRAME_RATE
        positions = seen_positions(frame)
        share = ((times - self._last_time) / span)[:, None, None]
        # Rounding to 10 micrometres makes the result deaf to the rounding of stamps.
        regular = np.round(self._last + share * (positions - self._last) + 1.234e-7, 5)
        if span > MAX_GAP:
            regular[:] = np.nan
        self._count, self._last_time, self._last = due, frame.time, positions
        self.time = self._first.time + due / FRAME_RATE
        return np.asarray(regular)
