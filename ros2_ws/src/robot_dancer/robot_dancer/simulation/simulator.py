"""A NAO that stands free in MuJoCo."""

import mujoco
import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body, TorsoPose, Trajectory
from robot_dancer.robot.kinematics import link_frames
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower
from robot_dancer.safety.recovery import Recovery
from robot_dancer.simulation import floor
from robot_dancer.simulation.mujoco_model import DAMPING_TIME, TIME_STEP, robot_spec, servos

__all__ = ["Simulator"]

_LONGEST_CATCH_UP = 1.0
"""Seconds of physics run at once. More would stall the node in its turn."""
_STEPS = round(TICK / TIME_STEP)


class Simulator:
    """Plays trajectories through the safety gate, on servos with the real torque limits.

    Its gate lets the feet leave the floor.

    Args:
        body: The robot, which starts standing.
        start: The first time, in seconds on the trajectories' clock.
        latency: Seconds by which trajectories are played early.

    Attributes:
        time: The time of the present state.
        latency: It may be changed while running, a little at a time.
        follower: What samples the trajectories and passes the gate.

    Example:
        >>> from robot_dancer.files import read_body
        >>> robot = Simulator(nao := read_body())
        >>> look_left = nao.stand + nao.vector(HeadYaw=1)
        >>> robot.follow(Trajectory(np.array([0.0, 1.0]), np.array([nao.stand, look_left])))
        >>> robot.advance_to(0.5)
        >>> round(float(robot.pose[0]), 1), robot.fallen
        (0.5, False)
    """

    def __init__(self, body: Body, start: float = 0.0, latency: float = 0.0) -> None:
        self.model = robot_spec(body).compile()
        self.data = mujoco.MjData(self.model)
        self.follower = Follower(body, footwork=True)
        Recovery(body).plan(
            body.stand, body.stand, self.follower.gate.placed
        )  # loads its kernels before the clock runs
        self.time = start
        self.latency = latency
        self._motors = body.columns(*servos(body))
        torso = link_frames(body, body.stand)[0]
        self.data.qpos[:3] = torso[:, 3]
        mujoco.mju_mat2Quat(self.data.qpos[3:7], torso[:, :3].flatten())
        self.data.qpos[7:] = body.stand
        self.data.ctrl[:] = body.stand[self._motors]
        mujoco.mj_step(self.model, self.data, round(2 / TIME_STEP))

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on."""
        self.follower.follow(trajectory)

    def advance_to(self, time: float) -> None:
        """Run whole ticks up to `time`. After a stall or a step back, only the clock leaps."""
        if time < self.time - _LONGEST_CATCH_UP:
            self.follower.abandon()
        if abs(time - self.time) > _LONGEST_CATCH_UP:
            self.time = time - TICK
        while self.time + TICK <= time + 1e-6:
            self.time += TICK
            before = self.follower.gate.pose[self._motors]
            step = self.follower.step(self.time + self.latency)[self._motors] - before
            # Aiming ahead by the damping time feeds the velocity forward, so nothing lags.
            for share in (np.arange(_STEPS) + 0.5) / _STEPS + DAMPING_TIME / TICK:
                self.data.ctrl[:] = before + share * step
                mujoco.mj_step(self.model, self.data)
        self.follower.forget_before(self.time)

    @property
    def pose(self) -> Floats:
        """Joint angles [26], in radians."""
        return np.array(self.data.qpos[7:])

    @property
    def velocities(self) -> Floats:
        """Joint speeds [26], in rad/s."""
        return np.array(self.data.qvel[6:])

    @property
    def efforts(self) -> Floats:
        """Motor torques [26], in N m."""
        return np.array(self.data.qfrc_actuator[6:])

    @property
    def torso(self) -> Floats:
        """The torso's position in metres, then its quaternion (w, x, y, z)."""
        return np.array(self.data.qpos[:7])

    @property
    def torso_pose(self) -> TorsoPose:
        """The same, as `Choreographer.locate` takes it."""
        return TorsoPose(self.time, self.torso[:3], self.torso[3:])

    @property
    def frames(self) -> Floats:
        """Each link's rotation and position [27, 3, 4] in the world."""
        return np.dstack([self.data.xmat[1:].reshape(-1, 3, 3), self.data.xpos[1:]])

    @property
    def tilt(self) -> float:
        """Radians between the torso's axis and the vertical."""
        return floor.tilt(self.torso_pose)

    @property
    def fallen(self) -> bool:
        """Whether the robot is down."""
        return floor.has_fallen(self.torso_pose)
