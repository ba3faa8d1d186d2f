"""The `bag_player` node."""

import itertools
import math
import time
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import AudioFeatures
from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.bag_reader import BagReader, moment_of
from robot_dancer.routes import TOPICS
from robot_dancer.settings import BagPlayerSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode

_DISCOVERY_GRACE = 1.0
"""Seconds for the subscribers to meet the publishers too, once these have met them."""
_LINGER = 0.7
"""Seconds after the last answer from the listeners at which the bag counts as played."""
_LONGEST_PAUSE, _MOST_STEP_BACK = 5.0, 0.5
"""Seconds. Where the stamps leap by more, forward or back, the clock leaps with them."""
_IN_FLIGHT = 0.24
"""Seconds of unanswered sound: under `vision_delay`, so that it cannot overtake the skeletons."""
_STALL = 1.0
"""Seconds without an answer after which no listener is taken to be there."""


class BagPlayerNode(DancerNode[BagPlayerSettings]):
    """Plays in order of stamp, and never faster than the listeners can take.

    Attributes:
        first_sample: The time at which the bag's sound starts.
    """

    def __init__(self, defaults: Settings) -> None:
        super().__init__("bag_player", defaults)
        reader = BagReader(Path(self.settings.path))
        first = next((each for each in reader.captures() if isinstance(each, AudioBlock)), None)
        if first is None:
            raise RobotDancerError(
                f"{self.settings.path}: holds no sound; check how it was recorded"
            )
        self.first_sample, self.codec.origin = first.time, reader.codec.origin
        rounds = (reader.captures() for _ in range(self.settings.loops))
        self._captures = itertools.chain.from_iterable(rounds)
        self._next = next(self._captures, None)
        self._bag_time, self._ticked = first.time, math.inf
        self._played = self._unanswered = self._answered_at = 0.0
        self.listen("audio_features", self._answered)
        self.every(0.01, self._publish_due)

    def _answered(self, features: AudioFeatures) -> None:
        self._unanswered = max(0, self._unanswered - 1.01 * (features.end - features.time))
        self._answered_at = time.monotonic()
        if self.settings.rate > 1:
            self._publish_due()

    def _publish_due(self) -> None:
        now = time.monotonic()
        heard = not self.held and self.subscribers("audio") >= self.settings.subscribers
        if self._next and heard:
            self._ticked = min(self._ticked, now + _DISCOVERY_GRACE)
        if now < self._ticked:
            self._publish_clock()  # so that no node stamps anything with a time of zero
            return
        if not self._next:
            self.finished = now > max(self._ticked, self._answered_at) + _LINGER
            return
        if now - self._answered_at > _STALL:
            self._unanswered = 0
        self._bag_time += (now - self._ticked) * self.settings.rate
        self._ticked = now
        try:
            self._publish_up_to_bag_time()
        except RobotDancerError as error:
            self._next, self.failure = None, error
        self._publish_clock()

    def _publish_clock(self) -> None:
        if self.settings.publish_clock:
            clock = self.codec.make(TOPICS["/clock"].type, clock=self.codec.stamp(self._bag_time))
            self.publish("/clock", clock)

    def _publish_up_to_bag_time(self) -> None:
        while (capture := self._next) and moment_of(capture) <= self._bag_time:
            if self._unanswered >= _IN_FLIGHT:
                self._bag_time = min(self._bag_time, moment_of(capture) + _IN_FLIGHT)
                return
            self.emit([capture])
            if isinstance(capture, AudioBlock):
                self._played += capture.end - capture.time
                self._unanswered += capture.end - capture.time
            self._next = next(self._captures, None)
            if (
                self._next
                and not -_MOST_STEP_BACK
                < moment_of(self._next) - moment_of(capture)
                < _LONGEST_PAUSE
            ):
                self._bag_time = moment_of(self._next)

    def summary(self) -> dict[str, object]:
        """Say how much was played."""
        return {"Played": f"{self._played:.1f} s"}


def main() -> None:
    """Run this node alone."""
    run_alone(BagPlayerNode)


if __name__ == "__main__":
    main()
