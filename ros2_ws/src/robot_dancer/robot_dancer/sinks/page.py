"""The page."""

from robot_dancer.arrays import Floats
from robot_dancer.diagnostics import STOPPED, Diagnostics
from robot_dancer.events import Event
from robot_dancer.files import read_body
from robot_dancer.robot import TorsoPose
from robot_dancer.robot.joint_state import JointState
from robot_dancer.routes import DIAGNOSTICS, NODES
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.settings import ViewerSettings
from robot_dancer.viewer.page import FRAME_PERIOD, Viewer


class PageSink(Part[ViewerSettings]):
    """Serves the page on 127.0.0.1, and carries its commands to the nodes that they are for.

    Attributes:
        viewer: The page.
    """

    period = FRAME_PERIOD

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._body = read_body()
        self.viewer = Viewer(self._body, self.settings.port)
        self.announcement = f"Watch the robot at {self.viewer.url}"
        self.status.readings["address"] = self.viewer.origin
        self._joints: JointState | None = None
        self._torso: Floats | None = None
        answered = self.viewer.notify
        self._services = {name: host.caller(name, answered) for name in ("stop", "resume")}
        steered = (name for name, row in NODES.items() if row.adjustable)
        self._setters = {name: host.setter(name, answered) for name in steered}
        host.listen(DIAGNOSTICS, self._show_statuses)

    def show(self, event: Event) -> None:
        """Take what has been heard or seen."""
        self.viewer.show(event)

    def pose(self, joints: JointState) -> None:
        """Keep the newest joints."""
        self._joints = joints

    def place(self, torso: TorsoPose) -> None:
        """Keep the newest place."""
        self._torso = torso.as_vector()

    def _show_statuses(self, diagnostics: Diagnostics) -> None:
        for name, level, message, readings in diagnostics.statuses:
            if name.startswith(self.host.prefix):
                name = name.removeprefix(self.host.prefix)
                self.viewer.show_status(name, level, message, readings)
                if message == STOPPED:
                    self.viewer.forget(name)

    def tick(self) -> None:
        """Pass on what users have asked for, and draw."""
        for command in self.viewer.commands():
            if isinstance(command, str):
                self._services[command]()
            else:
                self._setters[command.node](command.name, command.value)
        if self.viewer.watched and self._joints:
            self.viewer.show_robot(self._joints.pose(self._body), self._torso)
            self._joints = None
        self.viewer.refresh()

    def close(self) -> None:
        """Stop serving."""
        self.viewer.close()
