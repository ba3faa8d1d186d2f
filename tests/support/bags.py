"""Write events as a bag, and read a bag with rosbags alone, from the definitions inside it."""

from collections import defaultdict

from rosbags.highlevel import AnyReader

from robot_dancer.messages.bag_types import make_message, typestore
from robot_dancer.messages.bag_writer import BagWriter
from robot_dancer.messages.codec import Codec
from robot_dancer.routes import TOPICS


def write_events(path, events, namespace=""):
    """Return the writer, still open."""
    bag, codec = BagWriter(path), Codec(make_message, origin=1000)
    for order, event in enumerate(events):
        name, message = codec.encode(event)
        data = bytes(typestore().serialize_cdr(message, TOPICS[name].type))
        bag.write(f"{namespace}/{name}", TOPICS[name], order, data)
    return bag


def read_bag(path):
    topics = defaultdict(list)
    with AnyReader([path]) as reader:
        for connection, _, data in reader.messages():
            topics[connection.topic].append(reader.deserialize(data, connection.msgtype))
    return dict(topics)  # so that a topic that was never recorded cannot pass for an empty one


def seconds(stamp, since=None):
    whole, part = (since.sec, since.nanosec) if since else (0, 0)
    return stamp.sec - whole + (stamp.nanosec - part) / 1e9
