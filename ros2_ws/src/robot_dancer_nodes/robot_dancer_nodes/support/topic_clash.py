"""Notice others on our topics: a driver such as naoqi_driver2, or a second source of moves."""

from typing import Any

from robot_dancer.routes import AUDIO, JOINT_STATES, JOINT_TRAJECTORY, NODES, Topic
from robot_dancer_nodes.support.ros_host import RosHost

_PERIOD = 2.0
"""Seconds between looks at the graph: less than a warning lasts, so that it stays up."""
_UNKNOWN = "_NODE_NAME_UNKNOWN_"
_FIX = "give us a namespace: --namespace dancer, or namespace:=dancer for a launch file"


def warn_of_clashes(host: RosHost) -> None:
    """Warn while a stranger gives `joint_states` too, or anyone gives `audio` of another type.

    A robot also warns while two nodes give its trajectories. It follows both, so that a pose can
    be typed by hand beside the choreographer.
    """

    def publishers(topic: Topic) -> list[Any]:
        found = host.node.get_publishers_info_by_topic(host.full_name(topic))
        return [each for each in found if each.node_name != _UNKNOWN]

    def look() -> None:
        clashes = [
            f"{each.node_name} publishes joint_states too"
            for each in publishers(JOINT_STATES)
            if each.node_name not in (*NODES, host.node.get_name())
        ] + [
            f"{each.node_name} publishes audio as {each.topic_type}"
            for each in publishers(AUDIO)
            if each.topic_type != AUDIO.type
        ]
        movers = sorted(each.node_name for each in publishers(JOINT_TRAJECTORY))
        if len(movers) > 1 and host.row.role == "robot":
            clashes.append(f"{' and '.join(movers)} each publish joint_trajectory, to this robot")
        if clashes:
            host.status.warn(f"{', and '.join(clashes)}; unless that is meant, {_FIX}")

    host.every(_PERIOD, look)
