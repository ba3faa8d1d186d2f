"""A bag of every topic."""

from collections import deque
from pathlib import Path
from typing import Any

from robot_dancer.diagnostics import OK
from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.bag_types import typestore
from robot_dancer.messages.bag_writer import BagWriter
from robot_dancer.routes import DIAGNOSTICS, Route, Topic
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.settings import RecorderSettings

_MOST_EARLY = 2000
"""Messages that are kept while /clock has not started: many seconds of every topic."""
_ZERO_STAMP = bytes(8)
_STAMP = slice(4, 12)
"""Where a serialised message that starts with a header has its stamp."""


def _is_report(topic: Topic) -> bool:
    return topic.best_effort or topic == DIAGNOSTICS or not (topic.event or topic.latched)


class RecorderSink(Part[RecorderSettings]):
    """Stores messages as they came, logged on one clock that never goes back.

    If the disk fills, the bag stays whole, the show goes on, and so does the recording once
    there is room.
    """

    period = 1.0

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        if not self.settings.path:
            raise RobotDancerError("the recorder has no bag to write; set its path")
        typestore()
        self._bag = BagWriter(Path(self.settings.path))
        self._disk_error: RobotDancerError | None = None
        self._early: deque[tuple[Topic, bytes]] = deque()
        self._logged = self._set_back = 0

    def _log_time(self) -> int:
        """Return nanoseconds, or zero before /clock starts. A looped bag is logged end to end."""
        if now := self.host.codec.nanoseconds(self.host.now()):
            self._set_back = max(self._set_back, self._logged - now)
            self._logged = now + self._set_back
        return self._logged

    def take(self, route: Route, content: Any) -> None:
        """Store one serialised message."""
        if _is_report(route.topic) and content[_STAMP] == _ZERO_STAMP:
            return  # a report from before /clock started, decades from all that follows
        logged = self._log_time()
        if logged or route.topic.latched or len(self._early) < _MOST_EARLY:
            self._early.append((route.topic, content))
        while logged and self._early:
            topic, data = self._early.popleft()
            try:
                self._bag.write(self.host.full_name(topic), topic, logged, data)
            except RobotDancerError as error:
                self._disk_error = error
        if not self._bag.is_open:
            self.status.error(f"recording stopped until there is room: {self._disk_error}")

    def tick(self) -> None:
        """Look for room on a disk that was full."""
        if not self._bag.is_open:
            self._bag.resume(self._logged)
            if self._bag.is_open:
                news = f"recording goes on in {self._bag.files[-1]}"
                self.host.log(OK, news)
                self.status.warn(news)

    def summary(self) -> dict[str, object]:
        """Say where the bag is."""
        return {"Bag": f"{self._bag.path}, {self._bag.message_count} messages"}

    def close(self) -> None:
        """Finish the bag, and raise if part of the show is missing from it."""
        self._bag.close()
        if self._disk_error:
            raise RobotDancerError(f"the recording is incomplete: {self._disk_error}")
