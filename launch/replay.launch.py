"""A recorded experiment, through the graph again and on the simulated NAO."""

import sys
from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument

from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig

sys.path.append(str(Path(__file__).parent))
import common_nodes


def _scene(arguments: common_nodes.Arguments, settings: Settings) -> tuple[ShowConfig, Settings]:
    # The stamps are the bag's, so a robot can follow them only on the bag's clock.
    on_bag_time = arguments["use_sim_time"] == "true"
    playing = {
        "path": arguments["bag"],
        "rate": float(arguments["rate"]),
        "loops": int(arguments["loops"]),
    }
    settings = settings.changed("bag_player", publish_clock=on_bag_time, **playing)
    return ShowConfig(audio="bag", robot="sim" if on_bag_time else "none"), settings


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    own = [
        DeclareLaunchArgument("bag", description="A bag folder, or a .mcap or .db3 file"),
        DeclareLaunchArgument("rate", default_value="1", description="Speed relative to real time"),
        DeclareLaunchArgument("loops", default_value="1", description="How many times to play it"),
    ]
    return common_nodes.describe(own, _scene, sim_time="true")
