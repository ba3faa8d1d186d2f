"""What must be so before ROS is imported."""

import importlib.util
import os
from typing import Annotated

import typer

Namespace = Annotated[
    str, typer.Option(help="For every node and topic, and the parameter file's sections.")
]


def lack_of_ros() -> str:
    """Say why there is no ROS to run on; nothing if there is."""
    if not importlib.util.find_spec("rclpy"):
        return "there is none on this system"
    if not importlib.util.find_spec("robot_dancer_msgs"):
        return (
            "its messages are not built; install build-essential and python3-dev, then ours again"
        )
    return ""


def prepare_ros() -> None:
    """Keep DDS on this machine unless the environment says otherwise, and check for ROS."""
    if "ROS_LOCALHOST_ONLY" not in os.environ:
        os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    from robot_dancer.devices.checks import check_ros

    check_ros()
