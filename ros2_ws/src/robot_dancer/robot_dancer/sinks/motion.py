"""What the sinks that move a robot share."""

import copy
from abc import ABC, abstractmethod
from typing import TypeVar

from robot_dancer.messages.codec import Message
from robot_dancer.robot import Trajectory
from robot_dancer.routes import JOINT_TRAJECTORY
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.safety import Follower
from robot_dancer.settings import GazeboRelaySettings, NaoSettings, SimulatorSettings

_Settings = TypeVar("_Settings", bound=SimulatorSettings | NaoSettings | GazeboRelaySettings)
_STALE_AFTER, _EARLIEST = 1.0, 30.0
"""Seconds behind and ahead of our clock at which a trajectory's stamp is not to be trusted."""
_LATENCY_STEP = 0.002
"""Seconds by which the latency may change in 0.1 s: the dance runs at most 2 % fast or slow."""


class MotionSink(Part[_Settings], ABC):
    """Takes joint_trajectory, offers `stop` and `resume`, and says what the safety gate thinks.

    Attributes:
        latency: Seconds by which to move early. It follows the setting gradually, since a leap in
            time would jolt the robot.
    """

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.latency, self._stopped, self._objections = self.settings.latency, False, 0
        host.serve("stop", self.stop)
        host.serve("resume", self.resume)
        host.every(0.1, self._keep_up)

    @property
    @abstractmethod
    def follower(self) -> Follower:
        """What every move is gated by."""

    @abstractmethod
    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on."""

    def take_trajectory(self, message: Message) -> None:
        """Follow a trajectory unless it is stale. A zero stamp means now, as in ros2_control."""
        if self._stopped:
            return
        codec, now, stamp = self.host.codec, self.host.now(), message.header.stamp
        if not (stamp.sec or stamp.nanosec):
            message = copy.copy(message)
            message.header = codec.header(now)
        trajectory = codec.decode(JOINT_TRAJECTORY.name, message)
        late = now - codec.seconds(message.header.stamp)
        if -_EARLIEST < late < _STALE_AFTER:
            self.follow(trajectory)
        else:
            self.status.warn(f"dropped a trajectory stamped {late:.1f} s ago; check the clocks")

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        self._stopped = True
        self.follower.abandon()

    def resume(self) -> None:
        """Take trajectories again."""
        self._stopped = False

    def _keep_up(self) -> None:
        error = self.settings.latency - self.latency
        self.latency += min(max(error, -_LATENCY_STEP), _LATENCY_STEP)
        follower = self.follower
        if follower.objections > self._objections:
            self.status.warn(f"the safety gate stepped in: {follower.last_objection}")
        self._objections = self.status.readings["ticks changed by the gate"] = follower.objections
        if self._stopped:
            self.status.warn("was told to stop. Press Resume, or call resume, to dance again")
