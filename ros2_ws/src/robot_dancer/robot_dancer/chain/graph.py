"""The graph's processors in a plain loop, built from the routing table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from robot_dancer.audio import AudioBlock
from robot_dancer.chain.beam import for_the_beam, through_the_array
from robot_dancer.chain.processor import Processor
from robot_dancer.events import EVENT_TOPICS, Event
from robot_dancer.routes import NODES
from robot_dancer.settings import Settings
from robot_dancer.skeleton import SkeletonFrame

Blocks = Iterable[AudioBlock]
Frames = Iterable[SkeletonFrame]


class Chain:
    """Runs each processor in turn. What flows back up the table arrives at the next step.

    Args:
        settings: Every node's.
        names: The processors to run; by default, all. The recogniser joins them if, and only if,
            it has routines to listen for.

    Attributes:
        processors: By node name.
    """

    def __init__(self, settings: Settings, names: Iterable[str] | None = None) -> None:
        self.processors: dict[str, Processor] = {}
        self._queues: dict[str, defaultdict[str, list[Event]]] = {}
        rehearsed, self._given = settings.recogniser.rehearsed, settings
        settings = for_the_beam(settings).following(rehearsed)
        for name in (*(NODES if names is None else names), "recogniser"):
            is_wanted = name != "recogniser" or (rehearsed and name not in self.processors)
            if NODES[name].factory and is_wanted:
                self.add(name, settings)

    def add(self, name: str, settings: Settings) -> None:
        """Build a processor, and put it in its place in the table's order."""
        processors = self.processors | {name: Processor(name, settings.section(name))}
        self.processors = {each: processors[each] for each in NODES if each in processors}
        self._queues[name] = defaultdict(list)

    def remove(self, name: str) -> None:
        """Drop a processor."""
        del self.processors[name], self._queues[name]

    def step(self, captures: Iterable[Event]) -> list[Event]:
        """Return the captures, and every event that follows from them."""
        events = self._published(captures)
        for name, processor in self.processors.items():
            for topic in processor.inputs:
                for event in self._queues[name].pop(topic, ()):
                    events += self._published(processor.take(topic, event))
        return events

    def run(self, blocks: Blocks, frames: Frames = ()) -> Iterator[list[Event]]:
        """Yield a step for each block, or an array's beam, with the skeletons up to its end."""
        frames = iter(frames)
        frame = next(frames, None)
        for block in through_the_array(blocks, self._given)[0]:
            captures: list[Event] = [block]
            while frame and frame.time <= block.end:
                captures.append(frame)
                frame = next(frames, None)
            yield self.step(captures)

    def _published(self, events: Iterable[Event]) -> list[Event]:
        events = list(events)
        for event in events:
            topic = EVENT_TOPICS[type(event)]
            for name, processor in self.processors.items():
                if topic in processor.inputs:
                    self._queues[name][topic].append(event)
        return events
