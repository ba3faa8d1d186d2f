"""Estimate poses as pictures come, dropping those that have had to wait."""

import math
import threading
import time
from collections import deque

from robot_dancer.devices.camera.estimator import Pixels, PoseEstimator
from robot_dancer.devices.camera.pictures import SHORTEST_STEP
from robot_dancer.devices.camera.video import Shot
from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import CameraSettings
from robot_dancer.skeleton import SkeletonFrame

_ABSENCE = 1.0  # seconds without a body, after which nobody is in view
_BACKLOG = 100  # skeletons kept for a reader that has stalled


class LivePoses:
    """A thread that always works on the newest picture, so that lag cannot build up.

    Attributes:
        trouble: Why the last picture could not be used; empty if it could.
        dropped: How many pictures were overtaken by a newer one.
    """

    def __init__(self, settings: CameraSettings) -> None:
        self.trouble, self.dropped = "", 0
        self._estimator = PoseEstimator(settings)
        self._skeletons: deque[SkeletonFrame] = deque(maxlen=_BACKLOG)
        self._waiting: Shot | None = None
        self._changed, self._closing = threading.Condition(), False
        self._offered_at = self._seen_at = self._looked_at = -math.inf
        self._first_look = math.inf
        self._thread = threading.Thread(target=self._run, name="poses", daemon=True)
        self._thread.start()

    def offer(self, shot: Shot) -> None:
        """Hand over a picture, in place of any that is still waiting."""
        if not 0 <= shot.time - self._offered_at < SHORTEST_STEP:
            with self._changed:
                self.dropped += self._waiting is not None
                self._waiting, self._offered_at = shot, shot.time
                self._changed.notify()

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._closing)
                shot, self._waiting = self._waiting, None
            if self._closing or not shot:
                return
            try:
                skeleton, self.trouble = self._estimator.process(shot.picture(), shot.time), ""
            except RobotDancerError as error:
                skeleton, self.trouble = None, str(error)
            now = time.monotonic()
            if skeleton:
                self._seen_at = now
                self._skeletons.append(skeleton)
            self._first_look, self._looked_at = min(self._first_look, now), now

    @property
    def in_view(self) -> bool:
        """Whether a dancer was seen in the last second."""
        return time.monotonic() - self._seen_at < _ABSENCE

    @property
    def nobody_in_view(self) -> bool:
        """Whether pictures are coming, and for a second have shown nobody."""
        looking = time.monotonic() - self._looked_at < 2 * _ABSENCE
        return looking and self._looked_at - max(self._seen_at, self._first_look) > _ABSENCE

    def read(self) -> list[SkeletonFrame]:
        """Return the skeletons found since the last call, without waiting."""
        return [self._skeletons.popleft() for _ in range(len(self._skeletons))]

    def picture(self) -> Pixels | None:
        """Return the newest picture with its skeleton drawn over it."""
        return self._estimator.overlay()

    def close(self) -> None:
        """End the thread."""
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._thread.join()
