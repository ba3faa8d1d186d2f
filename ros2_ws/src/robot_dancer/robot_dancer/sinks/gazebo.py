"""The NAO in Gazebo."""

import math
from functools import partial
from typing import Any

import numpy as np

from robot_dancer import routes
from robot_dancer.files import read_body
from robot_dancer.robot import Trajectory
from robot_dancer.robot.joint_state import JointState
from robot_dancer.routes import Route, Topic
from robot_dancer.runtime.host import Given, Host, Outgoing
from robot_dancer.safety import Follower
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.settings import GazeboRelaySettings
from robot_dancer.simulation.gazebo import gazebo_urdf, spawn_pose
from robot_dancer.sinks.motion import MotionSink

_AT_ZERO = 0.05
"""Radians within which a knee and a shoulder show that the robot has only just been spawned."""
_REPEAT_AFTER = 1.0
"""Seconds after which a robot that has not begun to stand up is told again."""
_THINNED = {
    routes.GAZEBO_CLOCK: (routes.CLOCK, 0.01),
    routes.GAZEBO_STATES: (routes.JOINT_STATES, 0.02),
}
"""Where each of Gazebo's topics, of a thousand messages a second, is passed on, and how often."""


class GazeboSink(MotionSink[GazeboRelaySettings]):
    """Sends Gazebo's controller dense, safe points, and thins what Gazebo says each millisecond."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        body = read_body()
        Lookahead(body).plan(0.0)  # loads the gate's kernels, which must not hold up the clock
        self._lookahead = Lookahead(body, footwork=self.settings.footwork)
        self._spawn_pose, self._spawning, self._planned_at = spawn_pose(body), True, -math.inf
        self.status.waiting_for = "the robot to appear in Gazebo and stand up"
        topic = routes.GAZEBO_DESCRIPTION
        host.give(Outgoing(topic, host.codec.make(topic.type, data=gazebo_urdf(body))))
        self._latest: dict[Topic, bytes] = {}
        for source, (topic, period) in _THINNED.items():
            host.every(period, partial(self._pass_on, source, topic))

    @property
    def follower(self) -> Follower:
        """What every move is gated by."""
        return self._lookahead.follower

    def take(self, route: Route, content: Any) -> Given:
        """Keep only the newest of Gazebo's own messages, unread."""
        if route.topic not in _THINNED:
            return super().take(route, content)
        self._latest[route.topic] = content
        return None

    def _pass_on(self, source: Topic, topic: Topic) -> Outgoing | None:
        data = self._latest.pop(source, None)
        return Outgoing(topic, self.host.deserialise(topic, data)) if data else None

    def watch(self, state: JointState) -> None:
        """Stand a newly spawned robot up; again if need be, as a starting controller is deaf."""
        angles, now = state.angles, self.host.now()
        self._spawning = all(
            abs(angles.get(name, 1)) < _AT_ZERO for name in ("LKneePitch", "LShoulderPitch")
        )
        if not self._spawning:
            self.status.waiting_for = ""
        if self._spawning and abs(now - self._planned_at) > _REPEAT_AFTER:
            self._lookahead.restart(self._spawn_pose)
            self._send()
        elif now > self._lookahead.renew_at:
            self._send()

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on, once the robot stands."""
        if not self._spawning:
            self.follower.follow(trajectory)
            self._send()

    def _send(self) -> None:
        now = self._planned_at = self.host.now()
        start = now + self.latency
        plan = self._lookahead.plan(start)
        times = np.append(start, plan.times[plan.times > start + 1e-3])
        _, message = self.host.codec.encode(Trajectory(times, plan.at(times)))
        message.header = self.host.codec.header(now)
        self.host.give(Outgoing(routes.GAZEBO_TRAJECTORY, message))

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        super().stop()
        self._send()
