"""The `audio_tempo` node."""

from typing import Any

from robot_dancer.settings import AudioTempoSettings, Settings
from robot_dancer_nodes.support.audio_monitor import AudioMonitor
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.processor_node import ProcessorNode


class AudioTempoNode(ProcessorNode[AudioTempoSettings]):
    """Turns sound into beat and tempo likelihoods."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("audio_tempo", defaults)
        self._monitor = AudioMonitor(self)

    def take(self, topic: str, event: Any) -> None:
        """Also check the stream of sound for gaps."""
        if topic == "audio":
            self._monitor.check(event)
        super().take(topic, event)


def main() -> None:
    """Run this node alone."""
    run_alone(AudioTempoNode)


if __name__ == "__main__":
    main()
