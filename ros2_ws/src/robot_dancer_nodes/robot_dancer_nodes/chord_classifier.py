"""audio, beat, and perhaps note -> chord."""

from collections import Counter

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.chain.factories import make_chord_classifier
from robot_dancer.harmony import Key
from robot_dancer.settings import ChordClassifierSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.warm_up import sample_sound


class ChordClassifierNode(DancerNode[ChordClassifierSettings]):
    """Names the chord and the key, and predicts the next chord."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("chord_classifier", defaults)
        make_chord_classifier(self.settings).process(sample_sound())
        own = OwnSound()
        self._classifier = make_chord_classifier(self.settings, own)
        self._tally: Counter[str] = Counter()
        self.offer("chord")
        self.listen("beat", self._classifier.follow)
        self.listen("audio", self._hear, steady=True)
        if self.settings.own_sound == "discount":
            self.listen("note", lambda note: own.sings(note.time, note.duration, note.pitch))

    def _hear(self, block: AudioBlock) -> None:
        for chord in self._classifier.process(block):
            self.emit([chord])
            self._tally[chord.harmony.label] += round(1000 * (chord.end - chord.start))
            if chord.key_mode:
                self.readings["key"] = Key(chord.key_tonic, chord.key_mode).label
            self.readings["chord"] = chord.harmony.label

    def summary(self) -> dict[str, object]:
        """Name the commonest chords, and the last key."""
        labels = [label for label, _ in self._tally.most_common(8) if label != "N"]
        return {"Chords": " ".join(labels) or "none", "Key": self.readings.get("key", "none")}


def main() -> None:
    """Run this node alone."""
    run_alone(ChordClassifierNode)


if __name__ == "__main__":
    main()
