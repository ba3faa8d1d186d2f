"""The `singer` node, which also plays its notes on MIDI or the speakers."""

from pathlib import Path

from robot_dancer.devices.midi import MidiVoice
from robot_dancer.devices.voices import open_voice
from robot_dancer.files import read_lyrics
from robot_dancer.settings import Settings, SingerSettings
from robot_dancer.song import Note
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.processor_node import ProcessorNode


class SingerNode(ProcessorNode[SingerSettings]):
    """Sings along."""

    adjustable = ("latency",)

    def __init__(self, defaults: Settings) -> None:
        super().__init__("singer", defaults)
        self._phrases = read_lyrics(Path(self.settings.lyrics)) if self.settings.lyrics else []
        self.now()  # fixes the codec's origin before the voice's thread reads the clock
        self._voice = open_voice(self.settings, self.now, self.get_logger().info)
        if isinstance(self._voice, MidiVoice):
            self.readings["port"] = self._voice.port
            self.watch(self._voice)

    def give(self, event: Note) -> None:
        """Also sing the note, and report the lyrics."""
        if self._voice:
            self._voice.sing(event)
        super().give(event)
        if self._phrases:
            self.readings["lyrics"] = self._phrases[self.processor.worker.phrase].text

    def adjusted(self) -> None:
        """Take the new latency."""
        if self._voice:
            self._voice.latency = self.settings.latency

    def close(self) -> None:
        """End every note."""
        if self._voice:
            self._voice.close()


def main() -> None:
    """Run this node alone."""
    run_alone(SingerNode)


if __name__ == "__main__":
    main()
