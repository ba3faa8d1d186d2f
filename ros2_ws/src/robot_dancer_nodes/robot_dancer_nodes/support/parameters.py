"""A node's settings as ROS parameters."""

import dataclasses
import itertools
import sys
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.parameter import Parameter as RosParameter

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.parameters import is_ros_parameter, wildcard_parameters
from robot_dancer.settings import Settings
from robot_dancer.settings.schema import Parameter
from robot_dancer_nodes.support.launch_request import is_launched


def _descriptor(parameter: Parameter, *, fixed: bool) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(description=parameter.description, read_only=fixed)
    if parameter.choices:
        descriptor.additional_constraints = f"One of {', '.join(parameter.choices)}"
    if parameter.limits and isinstance(parameter.default, float):
        low, high = map(float, parameter.limits)
        descriptor.floating_point_range = [FloatingPointRange(from_value=low, to_value=high)]
    elif parameter.limits:
        low, high = map(int, parameter.limits)
        descriptor.integer_range = [IntegerRange(from_value=low, to_value=high, step=1)]
    return descriptor


def _meant_for_any_node() -> set[str]:
    """Return the names under a wildcard in the parameter files that ROS was given."""
    names: set[str] = set()
    for flag, path in itertools.pairwise(sys.argv):
        if flag == "--params-file":
            with suppress(RobotDancerError):  # ROS has read it, and its YAML is the laxer
                names |= wildcard_parameters(Path(path))
    return names


def declare(node: Any, defaults: Settings, adjustable: Collection[str]) -> Any:
    """Declare a node's section of the settings, and return it with ROS's overrides applied.

    rclpy would ignore a misspelt name and refuse 1 for 1.0, so the overrides are read here.
    """
    name, overrides = node.get_name(), node._parameter_overrides
    own = defaults.section(name).parameters()
    unknown = {key for key in overrides if key not in own and not is_ros_parameter(key)}
    # Our launch has checked the user's file, and whatever includes it may set anything.
    misspelt = set() if is_launched() or not unknown else unknown - _meant_for_any_node()
    given = {key: each.value for key, each in overrides.items() if key in own or key in misspelt}
    section = (defaults.changed(name, **given) if given else defaults).section(name)
    for key, value in dataclasses.asdict(section).items():
        descriptor = _descriptor(own[key], fixed=key not in adjustable)
        node.declare_parameter(key, value, descriptor, ignore_override=True)

    def widened(change: Any) -> Any:
        wants_float = change.name in own and isinstance(own[change.name].default, float)
        if wants_float and change.type_ == RosParameter.Type.INTEGER:
            return RosParameter(change.name, value=float(change.value))
        return change

    node.add_pre_set_parameters_callback(lambda changes: list(map(widened, changes)))
    return section
