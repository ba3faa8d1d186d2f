"""Hold sound back for skeletons that are on their way, so that arrival order does not matter."""

import math
from collections import deque

from robot_dancer.beat.events import AudioFeatures

_BACKLOG = 5000  # messages, about three minutes; bounds the memory whatever the patience


class FeatureSynchronizer:
    """Releases audio features once vision has reached them, or has been given up on.

    After giving up it waits no more until vision is on time again, so a late or absent dancer
    delays the sound once and not for ever. `now` is any steady clock, in seconds.
    """

    def __init__(self, delay: float, patience: float) -> None:
        self._delay, self._patience = delay, patience
        self._held: deque[tuple[float, AudioFeatures]] = deque()
        self._seen_until = -math.inf
        self._waiting = True

    def saw(self, stamp: float) -> None:
        """Note that visual features with this stamp have gone to the tracker."""
        self._seen_until = stamp

    def hold(self, features: AudioFeatures, now: float) -> None:
        """Queue audio features."""
        self._held.append((now, features))

    def release(self, now: float) -> list[AudioFeatures]:
        """Return the features that need wait no longer, in order."""
        released = []
        while self._held:
            arrived, features = self._held[0]
            if self._seen_until >= features.end - self._delay:
                self._waiting = True
            elif self._waiting and now - arrived < self._patience and len(self._held) < _BACKLOG:
                break
            else:
                self._waiting = False
            released.append(self._held.popleft()[1])
        return released
