"""The `simulator` node."""

import math

from robot_dancer.files import read_body
from robot_dancer.settings import Settings, SimulatorSettings
from robot_dancer.simulation.simulator import Simulator
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.motion_sink import MotionSink
from robot_dancer_nodes.support.node import ERROR


class SimulatorNode(MotionSink[SimulatorSettings]):
    """Runs the NAO in MuJoCo, in step with the ROS clock."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("simulator", defaults)
        self._simulator = Simulator(read_body(), self.now(), self.settings.latency)
        self._published = -math.inf
        self.take_trajectories(self._simulator.follow)
        self.follow_latency(lambda latency: setattr(self._simulator, "latency", latency))
        self.every(1 / self.settings.publish_rate, self._advance)

    def _advance(self) -> None:
        robot = self._simulator
        robot.advance_to(self.now())
        if robot.time == self._published:
            return
        self._published = robot.time
        self.publish_joints(robot.time, robot.pose, robot.velocities, robot.efforts)
        self.emit([robot.torso_pose])
        self.readings["tilt (rad)"] = round(robot.tilt, 3)
        self.report_gate(robot.follower)
        if robot.fallen:
            self.report(ERROR, "the simulated robot has fallen; restart the simulator")

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        super().stop()
        self._simulator.follower.abandon()

    def summary(self) -> dict[str, object]:
        """Say how the robot fared."""
        return {"Robot": "fallen" if self._simulator.fallen else "upright"}


def main() -> None:
    """Run this node alone."""
    run_alone(SimulatorNode)


if __name__ == "__main__":
    main()
