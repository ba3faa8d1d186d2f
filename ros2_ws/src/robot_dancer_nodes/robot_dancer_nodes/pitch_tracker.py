"""The `pitch_tracker` node."""

from robot_dancer.pitch import Pitches
from robot_dancer.settings import PitchTrackerSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.processor_node import ProcessorNode


class PitchTrackerNode(ProcessorNode[PitchTrackerSettings]):
    """Hears which pitches are sounding."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("pitch_tracker", defaults)

    def give(self, event: Pitches) -> None:
        """Also report the tuning."""
        super().give(event)
        self.readings["tuning, cents"] = round(float(event.tuning[-1]))


def main() -> None:
    """Run this node alone."""
    run_alone(PitchTrackerNode)


if __name__ == "__main__":
    main()
