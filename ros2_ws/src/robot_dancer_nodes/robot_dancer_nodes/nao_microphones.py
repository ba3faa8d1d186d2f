"""NAO's microphones -> audio."""

from robot_dancer.devices.nao_microphones import NaoMicrophones
from robot_dancer.settings import NaoMicrophonesSettings, Settings
from robot_dancer_nodes.live_source import LiveSourceNode
from robot_dancer_nodes.running import run_alone


class NaoMicrophonesNode(LiveSourceNode[NaoMicrophonesSettings]):
    """Captures sound with NAO's front microphone."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("nao_microphones", defaults)
        self.capture(NaoMicrophones(self.settings), "audio")


def main() -> None:
    """Run this node alone."""
    run_alone(NaoMicrophonesNode)


if __name__ == "__main__":
    main()
