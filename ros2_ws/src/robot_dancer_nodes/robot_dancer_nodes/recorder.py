"""The `recorder` node."""

from collections import deque
from functools import partial
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.bag_types import typestore
from robot_dancer.messages.bag_writer import BagWriter
from robot_dancer.routes import Topic
from robot_dancer.settings import RecorderSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import ERROR, WARN, DancerNode

_MOST_EARLY = 2000
"""Messages that are kept while /clock has not started: many seconds of every topic."""
_ZERO_STAMP = bytes(8)
_STAMP = slice(4, 12)
"""Where a serialised message that starts with a header has its stamp."""
_RETRY_PERIOD = 1.0
"""Seconds between looks for room on a full disk."""


class RecorderNode(DancerNode[RecorderSettings]):
    """Stores messages as they came, logged on one clock that never goes back.

    If the disk fills, the bag stays whole, the show goes on, and so does the recording once
    there is room.
    """

    def __init__(self, defaults: Settings) -> None:
        super().__init__("recorder", defaults)
        if not self.settings.path:
            raise RobotDancerError("the recorder has no bag to write; set its path")
        typestore()
        self._bag = BagWriter(Path(self.settings.path))
        self._disk_error: RobotDancerError | None = None
        self._early: deque[tuple[str, Topic, bytes]] = deque()
        self._logged = self._set_back = 0
        for topic in (route.topic for route in self.row.takes if self.has(route)):
            store = partial(self._store, self.resolve_topic_name(topic.name), topic)
            self.subscribe(topic.name, store, raw=True)
        self.every(_RETRY_PERIOD, self._resume)

    def _log_time(self) -> int:
        """Return nanoseconds, or zero before /clock starts. A looped bag is logged end to end."""
        if now := self.get_clock().now().nanoseconds:
            self._set_back = max(self._set_back, self._logged - now)
            self._logged = now + self._set_back
        return self._logged

    def _store(self, name: str, topic: Topic, data: bytes) -> None:
        is_report = topic.best_effort or not (topic.event or topic.latched)
        if is_report and data[_STAMP] == _ZERO_STAMP:
            return  # a report from before /clock started, decades from all that follows
        if not (logged := self._log_time()):
            if topic.latched or len(self._early) < _MOST_EARLY:
                self._early.append((name, topic, data))
            return
        self._early.append((name, topic, data))
        while self._early:
            name, topic, data = self._early.popleft()
            try:
                self._bag.write(name, topic, logged, data)
            except RobotDancerError as error:
                self._disk_error = error
        if not self._bag.is_open:
            self.report(ERROR, f"recording stopped until there is room: {self._disk_error}")

    def _resume(self) -> None:
        if not self._bag.is_open:
            self._bag.resume(self._logged)
            if self._bag.is_open:
                news = f"recording goes on in {self._bag.files[-1]}"
                self.get_logger().info(news)
                self.report(WARN, news)

    def summary(self) -> dict[str, object]:
        """Say where the bag is."""
        return {"Bag": f"{self._bag.path}, {self._bag.message_count} messages"}

    def close(self) -> None:
        """Finish the bag, and raise if part of the show is missing from it."""
        self._bag.close()
        if self._disk_error:
            raise RobotDancerError(f"the recording is incomplete: {self._disk_error}")


def main() -> None:
    """Run this node alone."""
    run_alone(RecorderNode)


if __name__ == "__main__":
    main()
