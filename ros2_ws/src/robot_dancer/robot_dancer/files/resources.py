"""Where the files that ship with the product are."""

import os
from pathlib import Path

from robot_dancer.errors import RobotDancerError

MODELS = Path(__file__).parents[1] / "models"


def resource(name: str) -> Path:
    """Find `config/...`, `urdf/...` or `msg/...` in a checkout, a pip install or a ROS install."""
    package = "robot_dancer_msgs" if name.startswith("msg") else "robot_dancer_bringup"
    ancestors = Path(__file__).resolve().parents
    folders = []
    if len(ancestors) > 5 and ancestors[4].name == "ros2_ws":
        folders += [ancestors[5], ancestors[3] / package]
    prefixes = [
        *map(str, ancestors[:6]),
        *os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep),
    ]
    folders += [Path(prefix, "share", package) for prefix in prefixes if prefix]
    for folder in folders:
        if (folder / name).exists():
            return folder / name
    raise RobotDancerError(f"{name} is missing from {package}; install Robot Dancer again")
