"""What must be so before ROS is imported."""

import importlib.util
import os

from robot_dancer.errors import RobotDancerError


def prepare_ros() -> None:
    """Keep DDS on this machine unless the environment says otherwise, and check for ROS."""
    if "ROS_LOCALHOST_ONLY" not in os.environ:
        os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    for module in ("rclpy", "robot_dancer_msgs"):
        if not importlib.util.find_spec(module):
            raise RobotDancerError(
                f"this command needs ROS 2, and {module} is missing; "
                "use Linux on x86-64 or a native Jazzy install (the file commands work anywhere)"
            )
