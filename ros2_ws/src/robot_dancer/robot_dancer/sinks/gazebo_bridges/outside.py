"""A Gazebo that something else has started, and joined to ROS with ros_gz_bridge."""

import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from robot_dancer import routes
from robot_dancer.errors import RobotDancerError
from robot_dancer.robot import Body
from robot_dancer.routes import Topic
from robot_dancer.runtime.host import Host, Outgoing
from robot_dancer.simulation.gazebo.installation import find_gazebo
from robot_dancer.simulation.gazebo.model import gazebo_urdf

_THINNED = {routes.GAZEBO_CLOCK: (routes.CLOCK, 1), routes.GAZEBO_STATES: (routes.JOINT_STATES, 2)}
"""Where each of Gazebo's topics is passed on, and at which of the exchanges."""


class OutsideBridge:
    """Thins Gazebo's topics, whose message for each step would swamp the Python nodes.

    Attributes:
        urdf: The model to spawn.
    """

    def __init__(self, host: Host, body: Body) -> None:
        self._host, self._exchanges, self._latest = host, 0, dict[Topic, bytes]()
        self._scratch, servos = tempfile.TemporaryDirectory(), "robot_dancer_servos"
        with suppress(RobotDancerError):  # Gazebo may be on another machine
            servos = str(find_gazebo().servos(Path(self._scratch.name)))
        self.urdf = gazebo_urdf(body, servos)

    def carry(self, topic: Topic, data: bytes) -> None:
        """Keep only the newest of Gazebo's messages, unread."""
        self._latest[topic] = data

    def exchange(self) -> Iterator[Outgoing]:
        """Pass on those that are due."""
        self._exchanges += 1
        for source, (topic, every) in _THINNED.items():
            if self._exchanges % every == 0 and (data := self._latest.pop(source, None)):
                yield Outgoing(topic, self._host.deserialise(topic, data))

    def earliest_change(self) -> float:
        """Return the time from which a new plan may differ from the last."""
        return self._host.now()

    def has_been_closed(self) -> bool:
        """The show waits for a Gazebo that is not its own."""
        return False

    def close(self) -> None:
        """Gazebo runs on, and the robot's last plan ends standing."""
        self._scratch.cleanup()
