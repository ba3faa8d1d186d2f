"""Read a bag with rosbags alone, from the definitions inside it."""

from collections import defaultdict

from rosbags.highlevel import AnyReader


def read_bag(path):
    topics = defaultdict(list)
    with AnyReader([path]) as reader:
        for connection, _, data in reader.messages():
            topics[connection.topic].append(reader.deserialize(data, connection.msgtype))
    return topics


def seconds(stamp, since=None):
    whole, part = (since.sec, since.nanosec) if since else (0, 0)
    return stamp.sec - whole + (stamp.nanosec - part) / 1e9
