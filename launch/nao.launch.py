"""A real NAO, with a microphone and a Kinect. Read docs/nao.md first."""

import sys
from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument

from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig

sys.path.append(str(Path(__file__).parent))
import common_nodes


def _scene(arguments: common_nodes.Arguments, settings: Settings) -> tuple[ShowConfig, Settings]:
    return common_nodes.show_with(arguments, arguments["robot"]), settings


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    robot = DeclareLaunchArgument(
        "robot", description="The NAO: tcp://HOST:9559, or tcps://HOST:9503 for NAOqi 2.9"
    )
    return common_nodes.describe(
        [robot, *common_nodes.source_arguments("mic", "kinect")], _scene, viewer="false"
    )
