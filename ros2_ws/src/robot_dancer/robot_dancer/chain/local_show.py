"""A live show in a plain loop, for where there is no ROS."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from robot_dancer.messages.bag_types import make_message, typestore
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.routes import Node, Topic
from robot_dancer.runtime.bus import Bus
from robot_dancer.runtime.host import Given, Host
from robot_dancer.runtime.show import Show
from robot_dancer.runtime.stop_signals import StopSignals
from robot_dancer.settings import Settings
from robot_dancer.settings.schema import Section

_LONGEST_SLEEP = 0.1  # seconds
_ORIGIN, _FRACTION = divmod(time.time(), 1)
_STEADY_ORIGIN = time.perf_counter() - _FRACTION
"""Stamps start as the wall clock's, and then follow a clock that is never set."""

_log = logging.getLogger(__name__)


def _now() -> float:
    return time.perf_counter() - _STEADY_ORIGIN


@dataclass
class _Timer:
    period: float
    action: Callable[[], None]
    due: float


class LocalHost(Host):
    """A node with nothing outside its process. Its messages are those of a bag."""

    def __init__(self, row: Node, settings: Section, bus: Bus) -> None:
        self.timers: list[_Timer] = []
        super().__init__(row, settings, bus, Codec(make_message, int(_ORIGIN)))

    def now(self) -> float:
        """Return seconds since about the start of the process."""
        return _now()

    def every(self, seconds: float, action: Callable[[], Given]) -> None:
        """Add a timer, which the show's loop runs."""
        self.timers.append(_Timer(seconds, self.guarded(action), _now() + seconds))

    def log(self, level: int, text: str) -> None:
        """Say it as the commands say any warning."""
        _log.warning("%s: %s", self.row.name, text)

    def listen_to_bytes(self, topic: Topic, take: Callable[[bytes], Given]) -> None:
        """Serialise each message as ROS would."""
        types = typestore()
        self.listen_to_messages(
            topic, lambda message: take(bytes(types.serialize_cdr(message, topic.type)))
        )

    def deserialise(self, topic: Topic, data: bytes) -> Message:
        """Return the message in such bytes."""
        return typestore().deserialize_cdr(data, topic.type)


class LocalShow(Show):
    """Runs each timer when it is due, the robot's first."""

    def _host(self, row: Node, settings: Settings) -> Host:
        return LocalHost(row, settings.section(row.name), self._bus)

    def _wait(self) -> None:
        hosts = [part.host for part in self.parts.values() if isinstance(part.host, LocalHost)]
        hosts.sort(key=lambda host: host.row.role != "robot")
        timers = [timer for host in hosts for timer in host.timers]
        if not self._bus.is_behind:
            waits = (timer.due - _now() for timer in timers)
            time.sleep(max(0, min([_LONGEST_SLEEP, *waits])))
        for timer in timers:
            if (late := _now() - timer.due) >= 0:  # as in ROS, missed calls are not made up for
                timer.due += (late // timer.period + 1) * timer.period
                timer.action()


@contextmanager
def local_show() -> Iterator[Show]:
    """Give an empty show, and on any exit close it."""
    signals = StopSignals()
    with signals.caught(), closing(LocalShow(signals)) as show:
        yield show
