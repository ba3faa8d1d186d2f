"""The `recorder` node."""

from functools import partial
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.bag_types import typestore
from robot_dancer.messages.bag_writer import BagWriter
from robot_dancer.settings import RecorderSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import ERROR, DancerNode
from robot_dancer_nodes.support.ros_types import message_class, quality_of_service


class RecorderNode(DancerNode[RecorderSettings]):
    """Stores messages as they came. If the disk fails, the bag stays whole and the show goes on."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("recorder", defaults)
        if not self.settings.path:
            raise RobotDancerError("the recorder has no bag to write; set its path")
        typestore()
        self._bag = BagWriter(Path(self.settings.path))
        self._stopped: RobotDancerError | None = None
        for topic in (route.topic for route in self.row.takes):
            store = partial(self._store, self.resolve_topic_name(topic.name), topic.type)
            quality = quality_of_service(topic.name)
            self.create_subscription(
                message_class(topic.type), topic.name, store, quality, raw=True
            )

    def _store(self, topic: str, kind: str, data: bytes) -> None:
        try:
            if not self._stopped:
                self._bag.write(topic, kind, self.get_clock().now().nanoseconds, data)
                self.counts["stored"] += 1
        except RobotDancerError as error:
            self._stopped = error
        if self._stopped:
            self.report(ERROR, f"recording stopped: {self._stopped}")

    def summary(self) -> dict[str, object]:
        """Say where the bag is."""
        return {"Bag": f"{self._bag.path}, {self.counts['stored']} messages"}

    def close(self) -> None:
        """Finish the bag, and raise if it had to stop early."""
        self._bag.close()
        if self._stopped:
            raise RobotDancerError(f"the recording is incomplete: {self._stopped}")


def main() -> None:
    """Run this node alone."""
    run_alone(RecorderNode)


if __name__ == "__main__":
    main()
