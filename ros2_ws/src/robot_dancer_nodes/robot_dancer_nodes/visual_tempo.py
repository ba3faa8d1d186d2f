"""skeleton -> visual_features."""

from robot_dancer.beat import VisualTempo
from robot_dancer.settings import Settings, VisualTempoSettings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.warm_up import sample_skeletons


class VisualTempoNode(DancerNode[VisualTempoSettings]):
    """Turns skeletons into tempo likelihoods and motion cues."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("visual_tempo", defaults)
        rehearsal, listener = VisualTempo(self.settings), VisualTempo(self.settings)
        for frame in sample_skeletons():
            rehearsal.process(frame)
        self.offer("visual_features")
        self.listen("skeleton", lambda frame: self.emit(listener.process(frame)), steady=True)


def main() -> None:
    """Run this node alone."""
    run_alone(VisualTempoNode)


if __name__ == "__main__":
    main()
