"""A performance, written as a bag without ROS."""

import math
from collections import deque
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from robot_dancer import routes
from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.events import Event
from robot_dancer.files import read_body
from robot_dancer.files.access import replacing
from robot_dancer.files.motion.performance import with_lead_in
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.messages.rviz_scene import RvizScene
from robot_dancer.robot import Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector


class EventBag:
    """A new bag that takes events, and draws the show for RViz as `rviz_publisher` does.

    The events' time zero is the ROS second `origin`.
    """

    def __init__(self, path: Path, origin: int = 0) -> None:
        from robot_dancer.messages.bag_types import make_message, typestore
        from robot_dancer.messages.bag_writer import BagWriter

        self._codec, self._types, self._body = Codec(make_message, origin), typestore(), read_body()
        self._scene, self._selector = RvizScene(self._body, self._codec), DancerSelector()
        self._announced: deque[Beat] = deque()
        self._described = False
        self._bag = BagWriter(path)

    def write(self, event: Event, now: float) -> None:
        """Store an event as published at a time, in the events' seconds."""
        name, message = self._codec.encode(event)
        self._store(routes.TOPICS[name], message, now)
        if isinstance(event, Beat):
            self._announced.append(event)
        elif isinstance(event, SkeletonFrame) and self._selector.accepts(event):
            self._store(routes.PARTNER_MARKERS, self._scene.partner(event), now)
        while self._announced and self._announced[0].time <= now:
            self._store(routes.BEAT_MARKER, self._scene.beat(self._announced.popleft()), now)

    def draw_robot(self, now: float, pose: Floats) -> None:
        """Store the frames of a pose on its feet."""
        if not self._described:
            self._described = True
            self._store(routes.ROBOT_DESCRIPTION, self._scene.description(), now)
            self._store(routes.TF_STATIC, self._scene.fixed_frames(now), now)
        angles = dict(zip(self._body.joints, pose.tolist(), strict=True))
        self._store(routes.TF, self._scene.moving_frames(now, angles), now)

    def _store(self, topic: routes.Topic, message: Message, now: float) -> None:
        data = bytes(self._types.serialize_cdr(message, topic.type))
        self._bag.write(f"/{topic.name}", topic, self._codec.nanoseconds(now), data)

    def close(self) -> None:
        """Write the index."""
        self._bag.close()


def write_bag(path: Path, events: Iterable[Event]) -> None:
    """Write every event as one MCAP file, each at the time when it would have been published."""
    start, events = with_lead_in(events)
    follower, now, ticked = Follower(read_body(), footwork=True), start, start
    with replacing(path) as scratch, closing(EventBag(scratch, math.ceil(-start))) as bag:
        for event in events:
            if isinstance(event, AudioBlock):
                now, ticked = event.end, max(ticked, event.time + start - TICK)
                while ticked + TICK <= now:
                    ticked += TICK
                    follower.step(ticked)
                bag.draw_robot(now, follower.gate.pose)
            elif isinstance(event, Trajectory):
                follower.follow(event)
            bag.write(event, now)
