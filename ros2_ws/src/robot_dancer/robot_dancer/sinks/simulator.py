"""The NAO in MuJoCo."""

import math

from robot_dancer.events import Event
from robot_dancer.files import read_body
from robot_dancer.robot import Trajectory
from robot_dancer.robot.joint_state import JointState
from robot_dancer.runtime.host import Host
from robot_dancer.safety import Follower
from robot_dancer.settings import SimulatorSettings
from robot_dancer.simulation.simulator import Simulator
from robot_dancer.sinks.motion import MotionSink


class SimulatorSink(MotionSink[SimulatorSettings]):
    """Runs the physics in step with the show's clock."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.period, self._body = 1 / self.settings.publish_rate, read_body()
        self._robot, self._given_at = Simulator(self._body, host.now(), self.latency), -math.inf

    @property
    def follower(self) -> Follower:
        """What every move is gated by."""
        return self._robot.follower

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on."""
        self._robot.follow(trajectory)

    def tick(self) -> list[Event]:
        """Catch up with the clock, and give the new state."""
        robot = self._robot
        robot.latency = self.latency
        robot.advance_to(self.host.now())
        if robot.time == self._given_at:
            return []
        self._given_at = robot.time
        self.watch_for_a_fall(robot.torso_pose, "try smaller moves, or planted feet")
        columns = (robot.pose, robot.velocities, robot.efforts)
        return [JointState(robot.time, self._body.joints, *columns), robot.torso_pose]

    def summary(self) -> dict[str, object]:
        """Say how the robot fared."""
        return {"Robot": "fallen" if self.has_fallen else "upright"}
