"""The NAO in MuJoCo; by default it dances to the built-in song."""

import sys
from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument

from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig, with_playback

sys.path.append(str(Path(__file__).parent))
import common_nodes


def _scene(arguments: common_nodes.Arguments, settings: Settings) -> tuple[ShowConfig, Settings]:
    aloud = arguments["play"] == "true"
    settings = with_playback(settings) if aloud else settings.changed("audio_file", play=False)
    return common_nodes.show_with(arguments, "sim"), settings


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    play = DeclareLaunchArgument(
        "play",
        default_value="true",
        choices=["true", "false"],
        description="Play a sound file and the voice aloud",
    )
    return common_nodes.describe([play, *common_nodes.source_arguments("built-in", "auto")], _scene)
