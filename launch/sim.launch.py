"""The NAO in MuJoCo; by default it dances to the built-in song."""

import sys
from pathlib import Path

from launch import LaunchDescription

sys.path.append(str(Path(__file__).parent))
from robot_dancer_launch import actions, arguments


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    return actions.describe(arguments.SIM)
