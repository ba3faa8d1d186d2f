"""Message classes and definitions for bags, which need no ROS."""

from functools import cache
from typing import Any

from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from robot_dancer.files.resources import resource
from robot_dancer.messages.codec import Message


@cache
def typestore() -> Typestore:
    """Return Jazzy's types and our own."""
    store = get_typestore(Stores.ROS2_JAZZY)
    for path in resource("msg").glob("*.msg"):
        store.register(get_types_from_msg(path.read_text(), f"robot_dancer_msgs/msg/{path.stem}"))
    return store


def make_message(kind: str, /, **fields: Any) -> Message:
    """Build a message for a `Codec`."""
    return typestore().types[kind](**fields)
