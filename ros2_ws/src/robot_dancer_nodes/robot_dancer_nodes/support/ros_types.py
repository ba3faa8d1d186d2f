"""rclpy's message classes, and each topic's quality of service."""

import array
import importlib
import importlib.util
from functools import cache
from typing import Any

import numpy as np
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from robot_dancer.messages.codec import Message
from robot_dancer.routes import TOPICS


@cache
def message_class(kind: str) -> Any:
    """Return the class of a type such as `std_msgs/msg/Header`."""
    package, folder, name = kind.split("/")
    return getattr(importlib.import_module(f"{package}.{folder}"), name)


def is_installed(kind: str) -> bool:
    """Tell whether a type's package is there. A build on the ROS wheels may lack the rarer ones."""
    return importlib.util.find_spec(kind.partition("/")[0]) is not None


def topic_class(topic: str) -> Any:
    """Return the class of a topic's messages."""
    return message_class(TOPICS[topic].type)


def make_message(kind: str, /, **fields: Any) -> Message:
    """Build a message for a `Codec`. rclpy copies array.array at once, and all else by item."""
    for name, value in fields.items():
        if isinstance(value, np.ndarray):
            fields[name] = array.array(value.dtype.char, value.tobytes())
    if kind == "diagnostic_msgs/msg/DiagnosticStatus":  # rclpy wants bytes for a byte
        fields["level"] = bytes([fields["level"]])
    return message_class(kind)(**fields)


def quality_of_service(topic: str, *, subscribing: bool = False) -> QoSProfile:
    """Return the profile for one end of a topic."""
    row = TOPICS[topic]
    profile = QoSProfile(depth=row.depth)
    if row.latched:
        profile.durability = DurabilityPolicy.TRANSIENT_LOCAL
    if row.best_effort and subscribing:
        profile.reliability = ReliabilityPolicy.BEST_EFFORT
    return profile
