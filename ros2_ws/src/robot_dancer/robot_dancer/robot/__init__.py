"""A robot's body: joints, limits, kinematics, masses, postures and trajectories."""

from robot_dancer.robot.body import Body
from robot_dancer.robot.nao import JOINTS, STAND
from robot_dancer.robot.torso_pose import TorsoPose
from robot_dancer.robot.trajectory import Trajectory

__all__ = ["JOINTS", "STAND", "Body", "TorsoPose", "Trajectory"]
