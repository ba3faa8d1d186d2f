"""beat, chord, skeleton -> joint_trajectory."""

from robot_dancer.beat import Beat
from robot_dancer.chain.factories import make_choreographer
from robot_dancer.settings import ChoreographerSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.heartbeat_monitor import HeartbeatMonitor
from robot_dancer_nodes.support.node import WARN, DancerNode
from robot_dancer_nodes.support.warm_up import SAMPLE_BEAT


class ChoreographerNode(DancerNode[ChoreographerSettings]):
    """Plans a trajectory whose key poses land on the beats."""

    adjustable = "mode"

    def __init__(self, defaults: Settings) -> None:
        super().__init__("choreographer", defaults)
        make_choreographer(self.settings).process(SAMPLE_BEAT)
        self._choreographer, self._watching = make_choreographer(self.settings), False
        self.offer("joint_trajectory")
        self.listen("chord", self._choreographer.hear)
        self.listen("beat", self._dance)
        self.adjusted()
        HeartbeatMonitor(self)

    def adjusted(self) -> None:
        """Take the mode. Skeletons cost time to read, so they are not until they are needed."""
        self._choreographer.director.mode = self.settings.mode
        if self.settings.mode != "moves" and not self._watching:
            self._watching = True
            self.listen("skeleton", self._choreographer.see)

    def _dance(self, beat: Beat) -> None:
        self.emit([self._choreographer.process(beat)])
        if self.readings.get("move") != self._choreographer.move:
            self.readings["move"] = self._choreographer.move
            self.publish_diagnostics()
        if trouble := self._choreographer.director.trouble:
            self.report(WARN, trouble)


def main() -> None:
    """Run this node alone."""
    run_alone(ChoreographerNode)


if __name__ == "__main__":
    main()
