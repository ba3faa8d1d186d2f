"""Message classes and definitions for bags, which need no ROS."""

from functools import cache
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from robot_dancer.files.resources import resource
from robot_dancer.messages import audio_common
from robot_dancer.messages.codec import Message


@cache
def typestore() -> Typestore:
    """Return Jazzy's types, audio_common's and our own."""
    store = get_typestore(Stores.ROS2_JAZZY)
    for path in resource("msg").glob("*.msg"):
        store.register(get_types_from_msg(path.read_text(), f"robot_dancer_msgs/msg/{path.stem}"))
    for kind, definition in audio_common.DEFINITIONS.items():
        store.register(get_types_from_msg(definition, kind))
    return store


@cache
def _defaults(kind: str) -> dict[str, Any]:
    """Return what rclpy would put in each field that is not given."""
    defaults: dict[str, Any] = {}
    field: Any
    for name, field in typestore().fielddefs[kind][1]:
        form, detail = field
        if form == Nodetype.NAME:
            defaults[name] = make_message(detail)
        elif form == Nodetype.BASE:
            defaults[name] = {"string": "", "bool": False}.get(detail[0], 0)
        else:
            item_form, item = detail[0]
            numbers = item_form == Nodetype.BASE and item[0] != "string"
            defaults[name] = np.zeros(0, item[0]) if numbers else []
    return defaults


def make_message(kind: str, /, **fields: Any) -> Message:
    """Build a message for a `Codec`."""
    return typestore().types[kind](**_defaults(kind) | fields)
