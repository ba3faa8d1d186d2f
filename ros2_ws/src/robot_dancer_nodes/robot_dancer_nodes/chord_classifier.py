"""The `chord_classifier` node."""

from robot_dancer.harmony import Chord, Key
from robot_dancer.settings import ChordClassifierSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.processor_node import ProcessorNode


class ChordClassifierNode(ProcessorNode[ChordClassifierSettings]):
    """Names the chord and the key, and predicts the next chord."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("chord_classifier", defaults)

    def give(self, event: Chord) -> None:
        """Also report the chord and the key."""
        super().give(event)
        if event.key_mode:
            self.readings["key"] = Key(event.key_tonic, event.key_mode).label
        self.readings["chord"] = event.harmony.label


def main() -> None:
    """Run this node alone."""
    run_alone(ChordClassifierNode)


if __name__ == "__main__":
    main()
