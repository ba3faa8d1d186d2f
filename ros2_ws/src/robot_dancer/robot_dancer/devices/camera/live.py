"""Estimate poses as pictures come, dropping those that have had to wait."""

import math
import os
import sys
import threading
import time
from collections import deque

from robot_dancer.devices.camera.estimator import Pixels, PoseEstimator
from robot_dancer.devices.camera.models import must_be_fetched
from robot_dancer.devices.camera.pictures import SHORTEST_STEP
from robot_dancer.devices.camera.video import Shot
from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import CameraSettings
from robot_dancer.skeleton import SkeletonFrame

_ABSENCE = 1.0  # seconds without a body, after which nobody is in view
_BACKLOG = 100  # skeletons kept for a reader that has stalled
_NICENESS = 10  # a picture may be dropped, and a robot's deadline may not
_FETCH_AGAIN_AFTER = 30.0  # seconds


class LivePoses:
    """A thread that always works on the newest picture, so that lag cannot build up.

    Args:
        settings: Those of the estimator.
        wait_for_models: Otherwise models that must be fetched are fetched on the thread.

    Attributes:
        dropped: How many pictures were overtaken by a newer one.
    """

    def __init__(self, settings: CameraSettings, *, wait_for_models: bool = True) -> None:
        self._settings, self.dropped = settings, 0
        later = not wait_for_models and must_be_fetched(settings.models)
        self._estimator = None if later else PoseEstimator(settings)
        self._skeletons: deque[SkeletonFrame] = deque(maxlen=_BACKLOG)
        self._waiting: Shot | None = None
        self._changed = threading.Condition()
        self._offered_at = self._seen_at = self._looked_at = -math.inf
        self._first_look = math.inf
        self._thread = SupervisedThread("pose estimation", self._run)
        self._thread.start()

    def offer(self, shot: Shot) -> None:
        """Hand over a picture, in place of any that is still waiting."""
        if not 0 <= shot.time - self._offered_at < SHORTEST_STEP:
            with self._changed:
                self.dropped += self._waiting is not None
                self._waiting, self._offered_at = shot, shot.time
                self._changed.notify()

    def _loaded(self) -> PoseEstimator | None:
        while not (self._estimator or self._thread.closing.is_set()):
            try:
                self._estimator, self._thread.trouble = PoseEstimator(self._settings), ""
            except RobotDancerError as error:
                self._thread.trouble = str(error)
                self._thread.closing.wait(_FETCH_AGAIN_AFTER)
        return self._estimator

    def _run(self) -> None:
        thread = self._thread
        if sys.platform == "linux":  # where a thread has a priority of its own
            os.nice(_NICENESS)
        while estimator := self._loaded():
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or thread.closing.is_set())
                shot, self._waiting = self._waiting, None
            if thread.closing.is_set() or not shot:
                return
            try:
                skeleton, thread.trouble = estimator.process(shot.picture(), shot.time), ""
            except RobotDancerError as error:  # the next picture may be good
                skeleton, thread.trouble = None, str(error)
            now = time.monotonic()
            if skeleton:
                self._seen_at = now
                self._skeletons.append(skeleton)
            self._first_look, self._looked_at = min(self._first_look, now), now

    @property
    def trouble(self) -> str:
        """Why the last picture could not be used; empty if it could."""
        return self._thread.trouble

    @property
    def is_fetching(self) -> bool:
        """Whether the models are still on their way."""
        return not (self._estimator or self.trouble)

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
        return self._estimator.overlay() if self._estimator else None

    def close(self) -> None:
        """End the thread."""
        with self._changed:
            self._thread.closing.set()
            self._changed.notify()
        self._thread.close(patience=None if self._estimator else 0)
