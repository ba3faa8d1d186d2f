"""The `chord_classifier` node."""

from collections import Counter

from robot_dancer.harmony import Chord, Key
from robot_dancer.settings import ChordClassifierSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.processor_node import ProcessorNode


class ChordClassifierNode(ProcessorNode[ChordClassifierSettings]):
    """Names the chord and the key, and predicts the next chord."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("chord_classifier", defaults)
        self._milliseconds: Counter[str] = Counter()

    def give(self, event: Chord) -> None:
        """Also report the chord and the key."""
        super().give(event)
        self._milliseconds[event.harmony.label] += round(1000 * (event.end - event.start))
        if event.key_mode:
            self.readings["key"] = Key(event.key_tonic, event.key_mode).label
        self.readings["chord"] = event.harmony.label

    def summary(self) -> dict[str, object]:
        """Name the commonest chords, and the last key."""
        labels = [label for label, _ in self._milliseconds.most_common(8) if label != "N"]
        return {"Chords": " ".join(labels) or "none", "Key": self.readings.get("key", "none")}


def main() -> None:
    """Run this node alone."""
    run_alone(ChordClassifierNode)


if __name__ == "__main__":
    main()
