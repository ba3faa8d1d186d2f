"""Hand messages straight to subscribers in the same process, as rclcpp does and rclpy cannot.

DDS and the conversions on the way to it would cost a show a third of its time. Every subscription
is a real one too, so a node outside may publish or subscribe at any moment.
"""

import time
from collections import defaultdict, deque
from collections.abc import Callable
from typing import Any, NamedTuple

from robot_dancer.events import Event
from robot_dancer.messages.codec import Codec, Message

_LONGEST_TURN = 0.05
"""Seconds of deliveries after which the executor gets its turn, as in a fast replay it must."""


class Subscriber(NamedTuple):
    """One node's end of a topic.

    Attributes:
        codec: The node's.
        take: Its callback for a message, which it shares with others and so must not change.
        take_event: Its callback for the event in a message, if that is all that it wants.
    """

    codec: Codec
    take: Callable[[Message], None]
    take_event: Callable[[Event], None] | None = None


class Deliveries:
    """One queue for a process. A callback never runs inside another, as under DDS.

    Attributes:
        subscribers: By the full name of their topic.
        queue: Each callback that is due, with its argument and its node's codec.
        is_stopping: Tells when to leave the rest, so that no backlog delays a robot's settling.
    """

    def __init__(self) -> None:
        self.subscribers: defaultdict[str, list[Subscriber]] = defaultdict(list)
        self.queue: deque[tuple[Callable[[Any], None], object, Codec]] = deque()
        self.is_stopping: Callable[[], bool] = lambda: False

    def subscribe(self, topic: str, subscriber: Subscriber) -> Callable[[Message], None]:
        """Add a subscriber, and return its callback for DDS."""
        self.subscribers[topic].append(subscriber)

        def take_in_turn(message: Message) -> None:
            self.queue.append((subscriber.take, message, subscriber.codec))
            self.deliver()

        return take_in_turn

    def forget(self, codec: Codec) -> None:
        """Deliver nothing more to the node that has this codec."""
        for subscribers in self.subscribers.values():
            subscribers[:] = [each for each in subscribers if each.codec is not codec]
        self.queue = deque(each for each in self.queue if each[-1] is not codec)

    def deliver(self) -> None:
        """Run the callbacks that are due. Call it from the executor, between callbacks."""
        end = time.monotonic() + _LONGEST_TURN
        while self.queue and time.monotonic() < end and not self.is_stopping():
            take, argument, _ = self.queue.popleft()
            take(argument)


DELIVERIES = Deliveries()


class Outlet:
    """A publisher that goes through DDS only once a subscriber outside the process has come.

    It then stays there, since what went straight might overtake what was still on its way.
    """

    def __init__(self, publisher: Any, codec: Codec, *, latched: bool) -> None:
        self._publisher, self._codec = publisher, codec
        self._inside = DELIVERIES.subscribers[publisher.topic_name]
        self._through_dds = latched  # which alone keeps a message for those who come late

    def subscribers(self) -> int:
        """Count the subscribers that it has met, inside and outside."""
        return int(self._publisher.get_subscription_count())

    def publish(self, message: Message = None, event: Event | None = None) -> None:
        """Send a message, or an event, which is made a message only if someone needs one."""

        def as_message() -> Message:
            nonlocal message
            if message is None and event is not None:
                message = self._codec.encode(event)[1]
            return message

        self._through_dds = self._through_dds or self.subscribers() > len(self._inside)
        if self._through_dds:
            self._publisher.publish(as_message())
            return
        for each in self._inside:
            if event is not None and each.take_event and self._counts_time_like(each.codec):
                DELIVERIES.queue.append((each.take_event, event, each.codec))
            else:
                DELIVERIES.queue.append((each.take, as_message(), each.codec))

    def _counts_time_like(self, codec: Codec) -> bool:
        """Tell whether an event's times mean the same to another node; a new one is made to."""
        if codec.origin is None:
            codec.origin = self._codec.origin
        return codec.origin == self._codec.origin
