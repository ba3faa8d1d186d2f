"""beat, chord -> note, MIDI."""

from robot_dancer.beat import Beat
from robot_dancer.devices.midi import MidiVoice
from robot_dancer.settings import Settings, SingerSettings
from robot_dancer.song import Singer
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.running import run_alone


class SingerNode(DancerNode[SingerSettings]):
    """Sings the chord's root on each beat."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("singer", defaults)
        self._singer = Singer(self.settings)
        self._voice = MidiVoice(self.settings, self.now) if self.settings.port else None
        self.offer("note")
        self.listen("chord", self._singer.hear)
        self.listen("beat", self._sing)
        if self._voice:
            self.readings["port"] = self._voice.port
            self.watch(self._voice)

    def _sing(self, beat: Beat) -> None:
        for note in self._singer.process(beat):
            if self._voice:
                self._voice.sing(note)
            self.emit([note])

    def summary(self) -> dict[str, object]:
        """Say how much was sung."""
        return {"Notes sung": self.counts["note"]}

    def close(self) -> None:
        """End every note."""
        if self._voice:
            self._voice.close()


def main() -> None:
    """Run this node alone."""
    run_alone(SingerNode)


if __name__ == "__main__":
    main()
