"""beat, chord -> joint_trajectory."""

from robot_dancer.chain.parts import make_choreographer
from robot_dancer.settings import ChoreographerSettings, Settings
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.running import run_alone
from robot_dancer_nodes.warm_up import SAMPLE_BEAT


class ChoreographerNode(DancerNode[ChoreographerSettings]):
    """Plans a trajectory whose key poses land on the beats."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("choreographer", defaults)
        make_choreographer(self.settings).process(SAMPLE_BEAT)
        choreographer = make_choreographer(self.settings)
        self.offer("joint_trajectory")
        self.listen("chord", choreographer.hear)
        self.listen("beat", lambda beat: self.emit([choreographer.process(beat)]))


def main() -> None:
    """Run this node alone."""
    run_alone(ChoreographerNode)


if __name__ == "__main__":
    main()
