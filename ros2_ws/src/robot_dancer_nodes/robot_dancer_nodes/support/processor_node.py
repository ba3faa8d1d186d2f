"""What the nodes that wrap a listener or performer of the library share."""

from functools import partial
from typing import Any, TypeVar

from robot_dancer.chain.processor import Processor
from robot_dancer.chain.summary import Summary
from robot_dancer.chain.warm_up import warm_up
from robot_dancer.settings import Settings
from robot_dancer.settings.schema import Section
from robot_dancer_nodes.support.node import DancerNode

_Settings = TypeVar("_Settings", bound=Section)


class ProcessorNode(DancerNode[_Settings]):
    """Subscribes, builds and publishes as its row of the routing table says.

    A subclass needs only a name. It may extend `take` and `give`, to report what passes.
    """

    def __init__(self, name: str, defaults: Settings) -> None:
        super().__init__(name, defaults)
        self.processor = Processor(name, self.settings)
        warm_up(name, self.settings)
        self._summary = Summary()
        self._subscribed: set[str] = set()
        self._subscribe_to_inputs()

    def _subscribe_to_inputs(self) -> None:
        for topic in self.processor.inputs:
            if topic not in self._subscribed:
                self._subscribed.add(topic)
                self.listen(topic, partial(self.take, topic))

    def adjusted(self) -> None:
        """Pass the settings on. An input costs time to read, so it is not until it is needed."""
        self.processor.adjust(self.settings)
        self._subscribe_to_inputs()

    def take(self, topic: str, event: Any) -> None:
        """Handle an input's event."""
        for result in self.processor.take(topic, event):
            self.give(result)

    def give(self, event: Any) -> None:
        """Publish a result."""
        self.emit([event])
        self._summary.add(event)

    def summary(self) -> dict[str, object]:
        """Sum up what was given."""
        return self._summary.lines(self.row.gives[0].topic.name)
