"""The `singer` node, which also plays its notes on MIDI or the speakers."""

from pathlib import Path

from robot_dancer.devices.midi import MidiVoice
from robot_dancer.devices.speaker_voice import SpeakerVoice
from robot_dancer.errors import RobotDancerError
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
        self._voice = self._open_voice()

    def _open_voice(self) -> MidiVoice | SpeakerVoice | None:
        if self.settings.port:
            voice = MidiVoice(self.settings, self.now)
            self.readings["port"] = voice.port
            self.watch(voice)
            return voice
        try:
            return SpeakerVoice(self.now, self.settings.latency) if self.settings.speaker else None
        except RobotDancerError as error:
            self.get_logger().info(f"the voice will not be heard: {error}")
            return None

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
