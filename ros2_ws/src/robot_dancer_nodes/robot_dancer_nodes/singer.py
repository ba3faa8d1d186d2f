"""beat, chord -> note."""

from robot_dancer.settings import Settings, SingerSettings
from robot_dancer.song import Singer
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.running import run_alone


class SingerNode(DancerNode[SingerSettings]):
    """Sings the chord's root on each beat."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("singer", defaults)
        singer = Singer(self.settings)
        self.offer("note")
        self.listen("chord", singer.hear)
        self.listen("beat", lambda beat: self.emit(singer.process(beat)))


def main() -> None:
    """Run this node alone."""
    run_alone(SingerNode)


if __name__ == "__main__":
    main()
