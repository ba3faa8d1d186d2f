"""The NAO in Gazebo."""

import math

import numpy as np

from robot_dancer import routes
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_body
from robot_dancer.messages.codec import Message
from robot_dancer.robot import TorsoPose, Trajectory
from robot_dancer.robot.joint_state import JointState
from robot_dancer.runtime.host import Given, Host, Outgoing
from robot_dancer.safety import Follower
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.settings import GazeboRelaySettings
from robot_dancer.sinks.gazebo_bridges import OutsideBridge, OwnBridge
from robot_dancer.sinks.motion import MotionSink

_AT_ZERO = 0.05
"""Radians within which a knee and a shoulder show that a model was spawned with straight limbs."""
_REPEAT_AFTER = 1.0
"""Seconds after which a robot that has not begun to stand up is told again."""


class GazeboSink(MotionSink[GazeboRelaySettings]):
    """Sends Gazebo whole plans of dense, safe points, each stamped with the time of its start."""

    period = 0.01

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        own, self._body = self.settings, read_body()
        Lookahead(self._body).plan(0.0)  # loads kernels, which must not hold up the clock
        self._lookahead = Lookahead(self._body, footwork=own.footwork)
        self._is_standing, self._stood_up_at = False, -math.inf
        self.status.waiting_for = "the robot to appear in Gazebo and stand up"
        self._bridge = (
            OwnBridge(host, own, self._body, on_reset=self._lookahead.restart)
            if own.server == "start"
            else OutsideBridge(host, self._body)
        )
        topic = routes.GAZEBO_DESCRIPTION
        host.give(Outgoing(topic, host.codec.make(topic.type, data=self._bridge.urdf)))

    @property
    def follower(self) -> Follower:
        """What every move is gated by."""
        return self._lookahead.follower

    def tick(self) -> Given:
        """Give Gazebo's clock and the robot's state."""
        try:
            self.finished |= self._bridge.has_been_closed()
        except RobotDancerError as error:
            self.failure = error
        return self._bridge.exchange()

    def take(self, route: routes.Route, content: Message) -> Given:
        """Leave Gazebo's own topics to the bridge."""
        if route.handler:
            return super().take(route, content)
        self._bridge.carry(route.topic, content)
        return None

    def watch(self, state: JointState) -> None:
        """Stand up a model that lacks our servos; again if need be, as one that starts is deaf."""
        angles, now = state.angles, self._bridge.earliest_change()
        self._is_standing = not all(
            abs(angles.get(name, 1)) < _AT_ZERO for name in ("LKneePitch", "LShoulderPitch")
        )
        if self._is_standing:
            self.status.waiting_for = ""
        if not self._is_standing and abs(now - self._stood_up_at) > _REPEAT_AFTER:
            self._stood_up_at = now
            self._lookahead.restart(np.clip(0.0, self._body.lower, self._body.upper))
            self._send()
        elif now > self._lookahead.renew_at:
            self._send()

    def place(self, torso: TorsoPose) -> None:
        """Notice a fall."""
        self.watch_for_a_fall(torso, "check the floor under it, or try planted feet")

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on, once the robot stands."""
        if self._is_standing:
            self._lookahead.follow(trajectory)
            self._send()

    def _send(self) -> None:
        start = self._bridge.earliest_change() + self.latency
        plan = self._lookahead.plan(start)
        times = np.append(start, plan.times[plan.times > start + 1e-3])
        _, message = self.host.codec.encode(Trajectory(times - self.latency, plan.at(times)))
        self.host.give(Outgoing(routes.GAZEBO_TRAJECTORY, message))

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        super().stop()
        self._send()

    def summary(self) -> dict[str, object]:
        """Say how the robot fared, if that is known."""
        if self.settings.server != "start":
            return {}
        return {"Robot": "fallen" if self.has_fallen else "upright"}

    def close(self) -> None:
        """End Gazebo, if it is ours."""
        self._bridge.close()
        super().close()
