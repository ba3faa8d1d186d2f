"""The `microphone` node."""

from robot_dancer.devices.microphone import Microphone
from robot_dancer.settings import MicrophoneSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.live_source import LiveSourceNode
from robot_dancer_nodes.support.node import WARN


class MicrophoneNode(LiveSourceNode[MicrophoneSettings]):
    """Captures sound, and counts overflows."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("microphone", defaults)
        self._microphone = Microphone(self.settings)
        self.readings |= {"device": self._microphone.description, "overflows": 0}
        self.capture(self._microphone)
        self.every(0.5, self._count_overflows)

    def _count_overflows(self) -> None:
        if self.readings["overflows"] != self._microphone.overflows:
            self.readings["overflows"] = self._microphone.overflows
            self.report(
                WARN, "the microphone overflowed and lost sound; lighten the machine's load"
            )


def main() -> None:
    """Run this node alone."""
    run_alone(MicrophoneNode)


if __name__ == "__main__":
    main()
