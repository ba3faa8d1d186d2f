"""joint_states, torso_pose, skeleton, beat, chord -> a page."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance import JOINTS, STAND
from robot_dancer.devices.viewer import Viewer
from robot_dancer.files import read_body
from robot_dancer.files.messages import Message
from robot_dancer.settings import Settings, ViewerSettings
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.running import run_alone

_FRAME_RATE = 30


class ViewerNode(DancerNode[ViewerSettings]):
    """Serves the 3D page on 127.0.0.1."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("viewer", defaults)
        self._viewer = Viewer(read_body(), self.settings.port)
        self.readings["address"] = self._viewer.url
        self._latest: dict[str, Message] = {}
        self._torso: Floats | None = None
        for topic in ("joint_states", "torso_pose", "skeleton"):
            self._keep_latest(topic)
        self.listen("beat", self._show_beat)
        self.listen("chord", lambda chord: self._viewer.show_reading("Chord", chord.harmony.label))
        self.every(1 / _FRAME_RATE, self._draw)
        print(f"Watch the robot at {self._viewer.url}", flush=True)

    def _keep_latest(self, topic: str) -> None:
        self.subscribe(topic, lambda message: self._latest.update({topic: message}))

    def _show_beat(self, beat: Beat) -> None:
        self._viewer.show_reading("Tempo", f"{60 / beat.period:.0f} BPM")
        place = (
            f"{beat.bar_position} of {beat.beats_per_bar}" if beat.beats_per_bar else beat.count + 1
        )
        self._viewer.show_reading("Beat", str(place))

    def _draw(self) -> None:
        if not self._viewer.watched:
            return
        if torso := self._latest.pop("torso_pose", None):
            place, turn = torso.pose.position, torso.pose.orientation
            self._torso = np.array([place.x, place.y, place.z, turn.w, turn.x, turn.y, turn.z])
        if joints := self._latest.pop("joint_states", None):
            angles = dict(zip(joints.name, joints.position, strict=False))
            pose = np.array(
                [angles.get(name, rest) for name, rest in zip(JOINTS, STAND, strict=True)]
            )
            self._viewer.show_robot(np.nan_to_num(pose), self._torso)
        if skeleton := self._latest.pop("skeleton", None):
            self._viewer.show_dancer(self.codec.decode("skeleton", skeleton))

    def close(self) -> None:
        """Stop serving."""
        self._viewer.close()


def main() -> None:
    """Run this node alone."""
    run_alone(ViewerNode)


if __name__ == "__main__":
    main()
