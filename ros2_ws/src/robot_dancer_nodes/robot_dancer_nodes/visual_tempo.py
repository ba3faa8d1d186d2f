"""The `visual_tempo` node."""

from robot_dancer.settings import Settings, VisualTempoSettings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.processor_node import ProcessorNode


class VisualTempoNode(ProcessorNode[VisualTempoSettings]):
    """Turns skeletons into tempo likelihoods and motion cues."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("visual_tempo", defaults)


def main() -> None:
    """Run this node alone."""
    run_alone(VisualTempoNode)


if __name__ == "__main__":
    main()
