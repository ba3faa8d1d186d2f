"""A performance, written as a bag."""

import math
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.events import Event
from robot_dancer.files.access import replacing
from robot_dancer.messages.codec import Codec
from robot_dancer.routes import TOPICS


def write_bag(path: Path, events: Iterable[Event]) -> None:
    """Write every event as one MCAP file, each at the time when it would have been published."""
    from robot_dancer.messages.bag_types import make_message, typestore
    from robot_dancer.messages.bag_writer import BagWriter

    codec, now = Codec(make_message, origin=0), -math.inf
    with replacing(path) as scratch, closing(BagWriter(scratch)) as bag:
        for event in events:
            now = event.end if isinstance(event, AudioBlock) else now
            topic, message = codec.encode(event)
            data = bytes(typestore().serialize_cdr(message, TOPICS[topic].type))
            bag.write(f"/{topic}", TOPICS[topic], codec.nanoseconds(now), data)
