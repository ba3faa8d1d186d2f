"""The `nao_microphones` node."""

from robot_dancer.devices.nao.microphones import NaoMicrophones
from robot_dancer.settings import NaoMicrophonesSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.live_source import LiveSourceNode
from robot_dancer_nodes.support.topic_clash import warn_of_clashes


class NaoMicrophonesNode(LiveSourceNode[NaoMicrophonesSettings]):
    """Captures sound with NAO's front microphone."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("nao_microphones", defaults)
        self.capture(NaoMicrophones(self.settings))
        warn_of_clashes(self)


def main() -> None:
    """Run this node alone."""
    run_alone(NaoMicrophonesNode)


if __name__ == "__main__":
    main()
