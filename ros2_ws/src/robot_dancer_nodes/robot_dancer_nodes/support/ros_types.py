"""rclpy's message classes, and each topic's quality of service."""

import array
import importlib
from functools import cache
from typing import Any

import numpy as np
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from robot_dancer.messages.codec import EDGE_TOPICS, TOPICS, Message

# What the listeners read is reliable and deep, so that a fast replay loses nothing and gives
# the same beats. State is superseded every tick, so it is shallow.
_DEPTHS = {"joint_states": 10, "torso_pose": 10, "joint_trajectory": 10, "/diagnostics": 50}
_STREAM_DEPTH = 2000


@cache
def message_class(kind: str) -> Any:
    """Return the class of a type such as `std_msgs/msg/Header`."""
    package, folder, name = kind.split("/")
    return getattr(importlib.import_module(f"{package}.{folder}"), name)


def topic_class(topic: str) -> Any:
    """Return the class of a topic's messages."""
    return message_class(TOPICS.get(topic) or EDGE_TOPICS[topic])


def make_message(kind: str, /, **fields: Any) -> Message:
    """Build a message for a `Codec`. rclpy copies array.array at once, and all else by item."""
    for name, value in fields.items():
        if isinstance(value, np.ndarray):
            fields[name] = array.array(value.dtype.char, value.tobytes())
    return message_class(kind)(**fields)


def quality_of_service(topic: str, *, subscribing: bool = False) -> QoSProfile:
    """Return the profile for one end of a topic."""
    if topic == "song_start":
        return QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    profile = QoSProfile(depth=10 if topic in EDGE_TOPICS else _DEPTHS.get(topic, _STREAM_DEPTH))
    if subscribing and topic in ("joint_states", "torso_pose", *EDGE_TOPICS):
        profile.reliability = ReliabilityPolicy.BEST_EFFORT
    return profile
