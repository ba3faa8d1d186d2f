"""The `gazebo_relay` node."""

import math

import numpy as np
from rclpy.serialization import deserialize_message

from robot_dancer.files import read_body
from robot_dancer.messages.codec import Message
from robot_dancer.robot import Trajectory
from robot_dancer.routes import GAZEBO_DESCRIPTION
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.settings import GazeboRelaySettings, Settings
from robot_dancer.simulation.gazebo import gazebo_urdf, spawn_pose
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.motion_sink import MotionSink
from robot_dancer_nodes.support.ros_types import topic_class

_AT_ZERO = 0.05
"""Radians within which a knee and a shoulder show that the robot has only just been spawned."""
_REPEAT_AFTER = 1.0
"""Seconds after which a robot that has not begun to stand up is told again."""
_CLOCK_PERIOD, _STATE_PERIOD = 0.01, 0.02
"""Seconds between the messages that are passed on, of Gazebo's thousand a second."""


class GazeboRelayNode(MotionSink[GazeboRelaySettings]):
    """Sends Gazebo's controller dense, safe points, and thins what Gazebo says each millisecond."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("gazebo_relay", defaults)
        body = read_body()
        Lookahead(body).plan(0.0)  # loads the gate's kernels, which must not hold up the clock
        self._lookahead = Lookahead(body, footwork=self.settings.footwork)
        self._spawn_pose = spawn_pose(body)
        self.waiting_for = "the robot to appear in Gazebo and stand up"
        description = self.codec.make(GAZEBO_DESCRIPTION.type, data=gazebo_urdf(body))
        self.publish(GAZEBO_DESCRIPTION.name, description)
        self._planned_at = -math.inf
        self._spawning = True
        self.take_trajectories(self._follow)
        self._latency = self.settings.latency
        self.follow_latency(lambda latency: setattr(self, "_latency", latency))
        self._thin("gazebo/clock", "/clock", _CLOCK_PERIOD)
        self._thin("gazebo/joint_states", "joint_states", _STATE_PERIOD)
        self.subscribe("joint_states", self._watch_robot)

    def _thin(self, source: str, topic: str, period: float) -> None:
        latest: dict[str, bytes] = {}

        def pass_on() -> None:
            if latest:
                self.publish(topic, deserialize_message(latest.pop(topic), topic_class(topic)))

        self.subscribe(source, lambda data: latest.update({topic: data}), raw=True)
        self.every(period, pass_on)

    def _watch_robot(self, state: Message) -> None:
        """Stand a newly spawned robot up; again if need be, as a starting controller is deaf."""
        angles = dict(zip(state.name, state.position, strict=False))
        self._spawning = all(
            abs(angles.get(name, 1)) < _AT_ZERO for name in ("LKneePitch", "LShoulderPitch")
        )
        if not self._spawning:
            self.waiting_for = ""
        if self._spawning and abs(self.now() - self._planned_at) > _REPEAT_AFTER:
            self._lookahead.restart(self._spawn_pose)
            self._send()
        elif self.now() > self._lookahead.renew_at:
            self._send()

    def _follow(self, trajectory: Trajectory) -> None:
        if not self._spawning:
            self._lookahead.follower.follow(trajectory)
            self._send()

    def _send(self) -> None:
        now = self._planned_at = self.now()
        start = now + self._latency
        plan = self._lookahead.plan(start)
        times = np.append(start, plan.times[plan.times > start + 1e-3])
        _, message = self.codec.encode(Trajectory(times, plan.at(times)))
        message.header = self.codec.header(now)
        self.publish("gazebo/joint_trajectory", message)
        self.report_gate(self._lookahead.follower)

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        super().stop()
        self._lookahead.follower.abandon()
        self._send()


def main() -> None:
    """Run this node alone."""
    run_alone(GazeboRelayNode)


if __name__ == "__main__":
    main()
