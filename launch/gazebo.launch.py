"""The NAO in Gazebo Harmonic, on Gazebo's own joint trajectory controller."""

import sys
from pathlib import Path

from ament_index_python import get_package_share_path
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription, OpaqueFunction
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from robot_dancer.files.resources import resource
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer.simulation.gazebo import SPAWN_HEIGHT, gazebo_urdf

sys.path.append(str(Path(__file__).parent))
import common_nodes


def _scene(arguments: common_nodes.Arguments, settings: Settings) -> tuple[ShowConfig, Settings]:
    return common_nodes.show_with(arguments, "gazebo"), settings


def _gazebo(context: LaunchContext) -> list[Action]:
    arguments = context.launch_configurations
    namespace, server_only = arguments["namespace"], "" if arguments["gui"] == "true" else "-s"
    stock_launch = get_package_share_path("ros_gz_sim") / "launch" / "gz_sim.launch.py"
    gazebo = {
        "gz_args": f"-r {server_only} {resource('config/gazebo_world.sdf')}",
        "on_exit_shutdown": "true",
    }
    description = {
        "robot_description": ParameterValue(gazebo_urdf(), value_type=str),
        "use_sim_time": arguments["use_sim_time"] == "true",
    }
    return [
        IncludeLaunchDescription(
            PythonLaunchDescriptionSource(str(stock_launch)), launch_arguments=gazebo.items()
        ),
        Node(
            package="robot_state_publisher",
            executable="robot_state_publisher",
            namespace=namespace,
            parameters=[description],
        ),
        Node(
            package="ros_gz_sim",
            executable="create",
            namespace=namespace,
            arguments=["-topic", "robot_description", "-name", "nao", "-z", str(SPAWN_HEIGHT)],
        ),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            namespace=namespace,
            parameters=[{"config_file": str(resource("config/gazebo_bridge.yaml"))}],
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    """Describe the launch."""
    gui = DeclareLaunchArgument(
        "gui", default_value="true", choices=["true", "false"], description="Open Gazebo's window"
    )
    own = [
        gui,
        *common_nodes.source_arguments("built-in", "auto"),
        OpaqueFunction(function=_gazebo),
    ]
    return common_nodes.describe(own, _scene, sim_time="true", viewer="false")
