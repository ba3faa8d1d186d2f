"""What every node shares: parameters, events in and out, and diagnostics."""

import dataclasses
import math
import time
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, Generic, Protocol, TypeVar

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rcl_interfaces.msg import SetParametersResult
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from std_srvs.srv import Trigger

from robot_dancer.errors import RobotDancerError
from robot_dancer.events import EVENT_TOPICS, Event
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.routes import DIAGNOSTICS, NODES, Route, Topic
from robot_dancer.settings import Settings
from robot_dancer.settings.schema import Section
from robot_dancer_nodes.support import parameters
from robot_dancer_nodes.support.intra_process import DELIVERIES, Outlet, Subscriber
from robot_dancer_nodes.support.launch_request import is_launched
from robot_dancer_nodes.support.ros_types import (
    is_installed,
    make_message,
    quality_of_service,
    topic_class,
)

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR

_Settings = TypeVar("_Settings", bound=Section)
_TROUBLE_LINGERS = 2.5
"""Seconds for which trouble stays on /diagnostics, so that two reports carry it."""
_STARVED_AFTER = 1.5
"""Seconds without a message on a steady input after which that is reported."""
_STARTED = int(time.time())
"""The second from which all nodes here count the wall clock, so that they can share events."""
STOPPED = "stopped"
"""The last status of a node that is taken out of a running show on purpose."""
WAITING = "waiting for "
"""How the status of a node that is not ready yet starts."""


class Device(Protocol):
    """A driver that may lose its device."""

    trouble: str


class DancerNode(Node, Generic[_Settings]):  # type: ignore[misc]
    """A node whose row of the routing table, and section of `Settings`, bear its name.

    It has a publisher for each of the row's outputs, and subscribes to the row's inputs.

    Attributes:
        row: Its row of the routing table.
        readings: Figures for /diagnostics, which a node keeps up to date.
        counts: Messages taken and given, by topic.
        finished: Set by a node that has no more to do.
        failure: Set by a node that cannot go on.
        waiting_for: What a node still needs before it is ready; empty once it is.
        held: Set while a source should not start, since the rest of the show is not ready.
        announcement: What a launch adds to the line that says that the show is ready.
        adjustable: The parameters that may be set while the node runs.
    """

    adjustable: tuple[str, ...] = ()

    def __init__(self, name: str, defaults: Settings) -> None:
        super().__init__(name)
        self.row = NODES[name]
        self.codec = Codec(make_message)
        self.readings: dict[str, object] = {}
        self.counts: Counter[str] = Counter()
        self.finished = False
        self.failure: RobotDancerError | None = None
        self.waiting_for = self.announcement = ""
        self.held = False
        self.settings: _Settings = parameters.declare(self, defaults, self.adjustable)
        gives = [route.topic for route in self.row.gives if self.has(route)]
        self._outlets = {topic.name: self._outlet(topic) for topic in (*gives, DIAGNOSTICS)}
        self._last_heard: dict[str, float] = {}
        self._trouble = (OK, "", -math.inf)
        self.add_on_set_parameters_callback(self._adjust)
        self.every(1.0, self.publish_diagnostics)

    def _outlet(self, topic: Topic) -> Outlet:
        kind, quality = topic_class(topic.name), quality_of_service(topic.name)
        publisher = self.create_publisher(kind, topic.name, quality)
        return Outlet(publisher, self.codec, latched=topic.latched)

    def _adjust(self, changes: list[Any]) -> SetParametersResult:
        try:
            for parameter in changes:
                if parameter.name in self.adjustable:
                    self.settings = dataclasses.replace(
                        self.settings, **{parameter.name: parameter.value}
                    )
                    self.adjusted()
        except RobotDancerError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def adjusted(self) -> None:
        """Act on a new value of an `adjustable` setting."""

    def now(self) -> float:
        """Return the ROS time, in this node's seconds."""
        if self.codec.origin is None and not self.get_clock().ros_time_is_active:
            self.codec.origin = _STARTED
        return self.codec.seconds(self.get_clock().now().to_msg())

    def every(self, seconds: float, action: Callable[[], None]) -> Any:
        """Run an action on the steady clock, which a paused simulation cannot stop."""
        clock = Clock(clock_type=ClockType.STEADY_TIME)
        return self.create_timer(seconds, self.guarded(action), clock=clock)

    def has(self, route: Route) -> bool:
        """Tell whether a route of the row exists, with the present settings and packages."""
        return route.exists(dataclasses.asdict(self.settings)) and is_installed(route.topic.type)

    def announce(self, news: str) -> None:
        """Tell the user at once or, under a launch, when the show is ready."""
        self.announcement = news
        if not is_launched():
            print(news, flush=True)

    def serve(self, name: str, action: Callable[[], None]) -> None:
        """Offer an action as a std_srvs/Trigger service."""

        def answer(_request: Message, response: Message) -> Message:
            try:
                action()
                response.success = True
            except RobotDancerError as error:
                response.message = str(error)
            return response

        self.create_service(Trigger, name, answer)

    def subscribers(self, topic: str) -> int:
        """Count the subscribers that an output has met."""
        return self._outlets[topic].subscribers()

    def publish(self, topic: str, message: Message) -> None:
        """Publish on an output."""
        self._outlets[topic].publish(message)
        self.counts[topic] += 1

    def emit(self, events: Iterable[Event]) -> None:
        """Publish each event on its topic."""
        for event in events:
            topic = EVENT_TOPICS[type(event)]
            self._outlets[topic].publish(event=event)
            self.counts[topic] += 1

    def subscribe(
        self, topic: str, take: Callable[[Message], object], *, raw: bool = False
    ) -> None:
        """Take a topic's messages; if `raw`, as bytes. The row says whether a pause is reported."""
        receive = self._receiver(topic, take)
        if raw:  # only DDS has the exact bytes: rclpy's own serialiser leaves a tail on them
            self._subscribe(topic, self.guarded(receive), raw=True)
        else:
            self._subscribe(topic, self._inside(topic, Subscriber(self.codec, receive)))

    def listen(self, topic: str, take: Callable[[Any], object]) -> None:
        """Take a topic's messages as events."""
        decoding = self._receiver(topic, lambda message: take(self.codec.decode(topic, message)))
        subscriber = Subscriber(self.codec, decoding, self._receiver(topic, take))
        self._subscribe(topic, self._inside(topic, subscriber))

    def _inside(self, topic: str, subscriber: Subscriber) -> Callable[[Message], None]:
        return DELIVERIES.subscribe(self.resolve_topic_name(topic), subscriber)

    def _subscribe(self, topic: str, callback: Callable[..., None], *, raw: bool = False) -> None:
        quality = quality_of_service(topic, subscribing=True)
        self.create_subscription(topic_class(topic), topic, callback, quality, raw=raw)

    def _receiver(self, topic: str, take: Callable[[Any], object]) -> Callable[[Any], None]:
        steady = any(route.steady and route.topic.name == topic for route in self.row.takes)
        if steady:
            self._last_heard[topic] = -math.inf

        def receive(content: object) -> None:
            self.counts[topic] += 1
            if steady:
                self._last_heard[topic] = time.monotonic()
            self._reporting(take, content)

        return receive

    def _reporting(self, action: Callable[..., object], *arguments: object) -> None:
        try:
            action(*arguments)
        except RobotDancerError as error:
            self.report(ERROR, str(error))

    def guarded(self, action: Callable[..., object]) -> Callable[..., None]:
        """Return a callback for the executor: bad input is reported, and output is delivered."""

        def call(*arguments: object) -> None:
            self._reporting(action, *arguments)
            DELIVERIES.deliver()

        return call

    def report(self, level: bytes, trouble: str) -> None:
        """Put trouble on /diagnostics for the next few seconds, and in the log if it is news."""
        old_level, _, since = self._trouble
        over = time.monotonic() - since > _TROUBLE_LINGERS
        if over or level >= old_level:
            self._trouble = (level, trouble, time.monotonic())
        if (over or level > old_level) and level == ERROR:
            self.get_logger().error(trouble)
            self.publish_diagnostics()
        elif over:
            self.get_logger().warning(trouble)

    def watch(self, device: Device) -> None:
        """Report a device's trouble as an error for as long as it lasts."""
        self.every(0.1, lambda: self.report(ERROR, device.trouble) if device.trouble else None)

    def publish_diagnostics(self) -> None:
        """Say how the node fares. This happens once a second in any case."""
        level, summary, since = self._trouble
        if time.monotonic() - since > _TROUBLE_LINGERS:
            overdue = time.monotonic() - _STARVED_AFTER
            starved = [topic for topic, last in self._last_heard.items() if last < overdue]
            level, summary = (
                (WARN, f"no messages on {', '.join(starved)}") if starved else (OK, "running")
            )
        if self.waiting_for:
            level, summary = max(level, WARN), WAITING + self.waiting_for
        self.publish_status(level, summary)

    def publish_status(self, level: bytes, summary: str) -> None:
        """Put one status, with the node's figures, on /diagnostics."""
        figures = {
            **{name: getattr(self.settings, name) for name in self.adjustable},
            **self.readings,
            **{f"{t} messages": n for t, n in self.counts.items() if t[0] != "/"},
        }
        values = [KeyValue(key=key, value=str(value)) for key, value in figures.items()]
        name = self.get_fully_qualified_name().lstrip("/")
        status = DiagnosticStatus(
            level=level, name=name, message=summary, hardware_id=name, values=values
        )
        self.publish(
            "/diagnostics", DiagnosticArray(header=self.codec.header(self.now()), status=[status])
        )

    def summary(self) -> dict[str, object]:
        """Return this node's lines for the summary at the end of a run."""
        return {}

    def destroy_node(self) -> None:
        """Leave the graph."""
        DELIVERIES.forget(self.codec)
        super().destroy_node()

    def close(self) -> None:
        """Release devices and files. It is called once, on any exit."""
