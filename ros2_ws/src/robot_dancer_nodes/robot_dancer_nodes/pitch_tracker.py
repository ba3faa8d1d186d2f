"""audio -> pitches."""

from robot_dancer.audio import AudioBlock
from robot_dancer.chain.factories import make_pitch_tracker
from robot_dancer.settings import PitchTrackerSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.warm_up import sample_sound


class PitchTrackerNode(DancerNode[PitchTrackerSettings]):
    """Hears which pitches are sounding."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("pitch_tracker", defaults)
        make_pitch_tracker(self.settings).process(sample_sound())
        self._tracker = make_pitch_tracker(self.settings)
        self.offer("pitches")
        self.listen("audio", self._hear, steady=True)

    def _hear(self, block: AudioBlock) -> None:
        for pitches in self._tracker.process(block):
            self.emit([pitches])
            self.readings["tuning, cents"] = round(float(pitches.tuning[-1]))


def main() -> None:
    """Run this node alone."""
    run_alone(PitchTrackerNode)


if __name__ == "__main__":
    main()
