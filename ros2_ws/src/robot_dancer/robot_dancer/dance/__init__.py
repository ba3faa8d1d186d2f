"""From beats and chords to safe motion."""

from robot_dancer.dance.choreographer import Choreographer
from robot_dancer.dance.follower import Follower
from robot_dancer.dance.gate import SafetyGate
from robot_dancer.dance.joints import JOINTS, STAND
from robot_dancer.dance.trajectory import Trajectory

__all__ = ["JOINTS", "STAND", "Choreographer", "Follower", "SafetyGate", "Trajectory"]
