"""The NAO in Gazebo Harmonic, which gazebo_relay starts and ends."""

import sys
from pathlib import Path

from launch import LaunchDescription

sys.path.append(str(Path(__file__).parent))
from robot_dancer_launch import actions, arguments


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    return actions.describe(arguments.GAZEBO)
