"""The show in the standard messages that RViz and Foxglove draw."""

from collections import deque
from collections.abc import Iterator

from robot_dancer import routes
from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.files import read_body
from robot_dancer.messages.rviz_scene import RvizScene
from robot_dancer.robot import TorsoPose
from robot_dancer.robot.joint_state import JointState
from robot_dancer.routes import Route
from robot_dancer.runtime.host import Host, Outgoing
from robot_dancer.runtime.part import Part
from robot_dancer.settings.schema import Section
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector

_FAR_OFF = 10.0
"""Seconds. A beat so far ahead is from before the clock was set back, and is not waited for."""
_MOST_BEATS = 16
"""Announced beats that wait for their time."""


class RvizSink(Part[Section]):
    """Gives the robot's model and frames, the partner and the beat, while anyone subscribes."""

    period = 0.04
    """Smooth to the eye, at half the cost of the joint states' rate."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._scene, self._selector = RvizScene(read_body(), host.codec), DancerSelector()
        self._joints: JointState | None = None
        self._torso: Floats | None = None
        self._beats: deque[Beat] = deque(maxlen=_MOST_BEATS)
        self._has_tf = host.has(Route(routes.TF))
        host.give(Outgoing(routes.ROBOT_DESCRIPTION, self._scene.description()))
        if self._has_tf:
            host.give(Outgoing(routes.TF_STATIC, self._scene.fixed_frames(host.now())))
            self._scene.moving_frames(host.now(), {})  # loads the kernels
        else:
            self.status.readings["tf"] = "not published, since tf2_msgs is not installed"

    def see(self, frame: SkeletonFrame) -> Outgoing | None:
        """Draw the partner."""
        wanted = self.host.subscribers(routes.PARTNER_MARKERS) and self._selector.accepts(frame)
        return Outgoing(routes.PARTNER_MARKERS, self._scene.partner(frame)) if wanted else None

    def expect(self, beat: Beat) -> None:
        """Keep a beat until it falls."""
        self._beats.append(beat)

    def pose(self, joints: JointState) -> None:
        """Keep the newest joints, unless they come from before /clock started."""
        self._joints = joints if self.host.codec.nanoseconds(joints.time) else None

    def place(self, torso: TorsoPose) -> None:
        """Keep the newest place."""
        self._torso = torso.as_vector()

    def tick(self) -> Iterator[Outgoing]:
        """Draw the robot, and any beat that falls now."""
        joints, self._joints = self._joints, None
        if joints and self._has_tf and self.host.subscribers(routes.TF):
            frames = self._scene.moving_frames(joints.time, joints.angles, self._torso)
            yield Outgoing(routes.TF, frames)
        now = self.host.now()
        while self._beats and not self.period / 2 < self._beats[0].time - now < _FAR_OFF:
            yield Outgoing(routes.BEAT_MARKER, self._scene.beat(self._beats.popleft()))
