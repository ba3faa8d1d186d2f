"""The `choreographer` node."""

from robot_dancer.dance import Choreographer
from robot_dancer.robot import Trajectory
from robot_dancer.settings import ChoreographerSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.heartbeat_monitor import HeartbeatMonitor
from robot_dancer_nodes.support.node import WARN
from robot_dancer_nodes.support.processor_node import ProcessorNode


class ChoreographerNode(ProcessorNode[ChoreographerSettings]):
    """Plans a trajectory whose key poses land on the beats."""

    adjustable = ("mode", "style")

    def __init__(self, defaults: Settings) -> None:
        super().__init__("choreographer", defaults)
        HeartbeatMonitor(self)

    def give(self, event: Trajectory) -> None:
        """Also report the move, the style, and why the partner is not followed."""
        super().give(event)
        choreographer: Choreographer = self.processor.worker
        readings = {"move": choreographer.move, "style danced": choreographer.style}
        if not readings.items() <= self.readings.items():
            self.readings.update(readings)
            self.publish_diagnostics()
        if trouble := choreographer.director.trouble:
            self.report(WARN, trouble)


def main() -> None:
    """Run this node alone."""
    run_alone(ChoreographerNode)


if __name__ == "__main__":
    main()
