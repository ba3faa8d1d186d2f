"""The `viewer` node."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files import read_body
from robot_dancer.messages.codec import Message
from robot_dancer.robot import TorsoPose
from robot_dancer.routes import TORSO_POSE
from robot_dancer.settings import Settings, ViewerSettings
from robot_dancer.viewer.page import FRAME_PERIOD, Viewer
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import STOPPED, DancerNode
from robot_dancer_nodes.support.page_controls import PageControls


class ViewerNode(DancerNode[ViewerSettings]):
    """Serves the page on 127.0.0.1.

    Attributes:
        viewer: The page.
    """

    def __init__(self, defaults: Settings) -> None:
        super().__init__("viewer", defaults)
        self._body = read_body()
        self.viewer = Viewer(self._body, self.settings.port)
        self._controls = PageControls(self, self.viewer)
        self.readings["address"] = self.viewer.origin
        self._latest: dict[str, Message] = {}
        self._torso: Floats | None = None
        for topic in (route.topic for route in self.row.takes):
            if topic == TORSO_POSE:
                self.listen(topic.name, self._place)
            elif topic.event:
                self.listen(topic.name, self.viewer.show)
            else:
                self._keep_latest(topic.name)
        self.subscribe("/diagnostics", self._show_statuses)
        self.every(FRAME_PERIOD, self._draw)
        self.announce(f"Watch the robot at {self.viewer.url}")

    def _place(self, torso: TorsoPose) -> None:
        self._torso = np.append(torso.position, torso.orientation)

    def _keep_latest(self, topic: str) -> None:
        self.subscribe(topic, lambda message: self._latest.update({topic: message}))

    def _show_statuses(self, message: Message) -> None:
        prefix = f"{self.get_namespace()}/".lstrip("/")
        for status in message.status:
            if status.name.startswith(prefix):
                readings = {pair.key: pair.value for pair in status.values}
                name = status.name.removeprefix(prefix)
                self.viewer.show_status(name, ord(status.level), status.message, readings)
                if status.message == STOPPED:
                    self.viewer.forget(name)

    def _draw(self) -> None:
        self._controls.act()
        if self.viewer.watched and (joints := self._latest.pop("joint_states", None)):
            angles = dict(zip(self._body.joints, self._body.stand, strict=True))
            angles |= zip(joints.name, joints.position, strict=False)
            pose = np.array([angles[name] for name in self._body.joints])
            self.viewer.show_robot(np.nan_to_num(pose), self._torso)
        self.viewer.refresh()

    def close(self) -> None:
        """Stop serving."""
        self.viewer.close()


def main() -> None:
    """Run this node alone."""
    run_alone(ViewerNode)


if __name__ == "__main__":
    main()
