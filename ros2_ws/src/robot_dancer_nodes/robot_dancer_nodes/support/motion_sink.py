"""What the nodes that move a robot share."""

from collections.abc import Callable
from typing import TypeVar

from robot_dancer.arrays import Floats, no_values
from robot_dancer.messages.codec import Message
from robot_dancer.robot import JOINTS, Trajectory
from robot_dancer.routes import TOPICS
from robot_dancer.safety import Follower
from robot_dancer.settings.schema import Section
from robot_dancer_nodes.support.node import WARN, DancerNode
from robot_dancer_nodes.support.topic_clash import warn_of_clashes

_Settings = TypeVar("_Settings", bound=Section)
_STALE_AFTER, _EARLIEST = 1.0, 30.0
"""Seconds behind and ahead of our clock at which a trajectory's stamp is not to be trusted."""
_LATENCY_STEP = 0.002
"""Seconds by which the latency may change in 0.1 s: the dance runs at most 2 % fast or slow."""


class MotionSink(DancerNode[_Settings]):
    """Takes joint_trajectory, and says what the safety gate thinks of it."""

    _objections = 0
    stopped = False
    adjustable = ("latency",)

    def follow_latency(self, apply: Callable[[float], None]) -> None:
        """Pass on changes of the latency gradually, since a leap in time would jolt the robot."""
        applied = self.get_parameter("latency").value

        def slew() -> None:
            nonlocal applied
            if error := self.get_parameter("latency").value - applied:
                applied += min(max(error, -_LATENCY_STEP), _LATENCY_STEP)
                apply(applied)

        self.every(0.1, slew)

    def take_trajectories(self, follow: Callable[[Trajectory], None]) -> None:
        """Pass on trajectories that are not stale. A zero stamp means now, as in ros2_control."""
        self.serve("stop", self.stop)
        self.serve("resume", self.resume)
        warn_of_clashes(self)

        def take(message: Message) -> None:
            if self.stopped:
                self.report(WARN, "was told to stop. Call resume to dance again")
                return
            now, stamp = self.now(), message.header.stamp
            if not (stamp.sec or stamp.nanosec):
                message.header = self.codec.header(now)
            trajectory = self.codec.decode("joint_trajectory", message)
            late = now - self.codec.seconds(message.header.stamp)
            if -_EARLIEST < late < _STALE_AFTER:
                follow(trajectory)
            else:
                self.report(
                    WARN, f"dropped a trajectory stamped {late:.1f} s ago; check the clocks"
                )

        self.subscribe("joint_trajectory", take)

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        self.stopped = True

    def resume(self) -> None:
        """Take trajectories again."""
        self.stopped = False

    def report_gate(self, follower: Follower) -> None:
        """Warn if the gate has had to change the motion since the last call."""
        if follower.objections > self._objections:
            self.report(WARN, f"the safety gate stepped in: {follower.last_objection}")
        self._objections = self.readings["ticks changed by the gate"] = follower.objections

    def publish_joints(self, time: float, *columns: Floats) -> None:
        """Publish joint_states from positions and, if known, velocities and efforts."""
        unknown = no_values().astype(float)
        position, velocity, effort = (*columns, unknown, unknown)[:3]
        fields = {
            "name": list(JOINTS),
            "position": position,
            "velocity": velocity,
            "effort": effort,
        }
        header = self.codec.header(time)
        self.publish(
            "joint_states", self.codec.make(TOPICS["joint_states"].type, header=header, **fields)
        )
