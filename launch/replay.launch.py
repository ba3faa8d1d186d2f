"""A recorded experiment, through the graph again and on the simulated NAO."""

import sys
from pathlib import Path

from launch import LaunchDescription

sys.path.append(str(Path(__file__).parent))
from robot_dancer_launch import actions, arguments


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    return actions.describe(arguments.REPLAY)
