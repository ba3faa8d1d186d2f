"""A publisher that pays for DDS only when it must."""

from typing import Any

from robot_dancer.events import Event
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.runtime.bus import Bus, Outlet


class DdsOutlet(Outlet):
    """Goes through DDS only once a subscriber outside the process has come.

    It then stays there, since what went straight might overtake what was still on its way.
    """

    def __init__(self, bus: Bus, publisher: Any, codec: Codec, *, latches: bool) -> None:
        super().__init__(bus, publisher.topic_name, codec, latches=False)
        self._publisher = publisher
        self._through_dds = latches  # which alone keeps a message for those who come late

    def subscribers(self) -> int:
        """Count the subscribers that it has met, inside and outside."""
        return int(self._publisher.get_subscription_count())

    def publish(self, message: Message) -> None:
        """Send a message."""
        if self._needs_dds():
            self._publisher.publish(message)
        else:
            super().publish(message)

    def emit(self, event: Event) -> None:
        """Send an event."""
        if self._needs_dds():
            self._publisher.publish(self.codec.encode(event)[1])
        else:
            super().emit(event)

    def _needs_dds(self) -> bool:
        self._through_dds = self._through_dds or self.subscribers() > super().subscribers()
        return self._through_dds
