"""What to dance. The body's and the gate's names are also importable from here."""

from robot_dancer.dance.choreographer import Choreographer
from robot_dancer.dance.move import Move, Repertoire
from robot_dancer.robot import JOINTS, STAND, Trajectory
from robot_dancer.safety import Follower, SafetyGate

__all__ = [
    "JOINTS",
    "STAND",
    "Choreographer",
    "Follower",
    "Move",
    "Repertoire",
    "SafetyGate",
    "Trajectory",
]
