"""The `rviz_publisher` node."""

from collections import deque

import numpy as np

from robot_dancer import routes
from robot_dancer.beat import Beat
from robot_dancer.files import read_body
from robot_dancer.messages.codec import Message
from robot_dancer.messages.rviz_scene import RvizScene
from robot_dancer.routes import Route
from robot_dancer.settings import Settings
from robot_dancer.settings.schema import Section
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode

_FRAME_PERIOD = 0.04
"""Seconds between pictures: smooth to the eye, at half the cost of the joint states' rate."""
_FAR_OFF = 10.0
"""Seconds. A beat so far ahead is from before the clock was set back, and is not waited for."""
_MOST_BEATS = 16
"""Announced beats that wait for their time."""


class RvizPublisherNode(DancerNode[Section]):
    """Publishes the robot's model and frames, the partner and the beat, while anyone subscribes."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("rviz_publisher", defaults)
        self._scene, self._selector = RvizScene(read_body(), self.codec), DancerSelector()
        self._latest: dict[str, Message] = {}
        self._beats: deque[Beat] = deque(maxlen=_MOST_BEATS)
        self._has_tf = self.has(Route(routes.TF))
        self.publish(routes.ROBOT_DESCRIPTION.name, self._scene.description())
        if self._has_tf:
            self.publish(routes.TF_STATIC.name, self._scene.fixed_frames(self.now()))
            self._scene.moving_frames(self.now(), {})  # loads the kernels
        else:
            self.readings["tf"] = "not published, since tf2_msgs is not installed"
        for topic in (routes.JOINT_STATES, routes.TORSO_POSE):
            self._keep_latest(topic.name)
        self.listen(routes.SKELETON.name, self._draw_partner)
        self.listen(routes.BEAT.name, self._beats.append)
        self.every(_FRAME_PERIOD, self._draw)

    def _keep_latest(self, topic: str) -> None:
        self.subscribe(topic, lambda message: self._latest.update({topic: message}))

    def _draw_partner(self, frame: SkeletonFrame) -> None:
        if self.subscribers(routes.PARTNER_MARKERS.name) and self._selector.accepts(frame):
            self.publish(routes.PARTNER_MARKERS.name, self._scene.partner(frame))

    def _draw(self) -> None:
        joints = self._latest.pop(routes.JOINT_STATES.name, None)
        timed = joints and (joints.header.stamp.sec or joints.header.stamp.nanosec)
        if timed and self._has_tf and self.subscribers(routes.TF.name):
            self._draw_robot(joints)
        while self._beats and not _FRAME_PERIOD / 2 < self._beats[0].time - self.now() < _FAR_OFF:
            self.publish(routes.BEAT_MARKER.name, self._scene.beat(self._beats.popleft()))

    def _draw_robot(self, joints: Message) -> None:
        torso = None
        if stamped := self._latest.get(routes.TORSO_POSE.name):
            place, turn = stamped.pose.position, stamped.pose.orientation
            torso = np.array([place.x, place.y, place.z, turn.w, turn.x, turn.y, turn.z])
        angles = dict(zip(joints.name, joints.position, strict=False))
        time = self.codec.seconds(joints.header.stamp)
        self.publish(routes.TF.name, self._scene.moving_frames(time, angles, torso))


def main() -> None:
    """Run this node alone."""
    run_alone(RvizPublisherNode)


if __name__ == "__main__":
    main()
