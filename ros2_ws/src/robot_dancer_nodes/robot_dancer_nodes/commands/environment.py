"""What must be so before ROS is imported."""

import os
from typing import Annotated

import typer

Namespace = Annotated[
    str, typer.Option(help="For every node and topic, and the parameter file's sections.")
]


def prepare_ros() -> None:
    """Keep DDS on this machine unless the environment says otherwise, and check for ROS."""
    if "ROS_LOCALHOST_ONLY" not in os.environ:
        os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    from robot_dancer.devices.checks import check_ros

    check_ros()
