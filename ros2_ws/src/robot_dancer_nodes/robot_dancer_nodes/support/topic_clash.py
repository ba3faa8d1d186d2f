"""Notice another driver, such as naoqi_driver2, on the names of our topics."""

from typing import Any

from robot_dancer.routes import NODES, TOPICS
from robot_dancer_nodes.support.node import WARN, DancerNode

_PERIOD = 2.0
"""Seconds between looks at the graph: less than a warning lasts, so that it stays up."""
_UNKNOWN = "_NODE_NAME_UNKNOWN_"


def warn_of_clashes(node: DancerNode[Any]) -> None:
    """Warn while a stranger gives `joint_states` too, or anyone gives `audio` of another type."""

    def look() -> None:
        clashes = [
            f"{each.node_name} publishes joint_states too"
            for each in node.get_publishers_info_by_topic(node.resolve_topic_name("joint_states"))
            if each.node_name not in (*NODES, node.get_name(), _UNKNOWN)
        ] + [
            f"{each.node_name} publishes audio as {each.topic_type}"
            for each in node.get_publishers_info_by_topic(node.resolve_topic_name("audio"))
            if each.topic_type != TOPICS["audio"].type and each.node_name != _UNKNOWN
        ]
        if clashes:
            fix = "give us a namespace: --namespace dancer, or namespace:=dancer for a launch file"
            node.report(WARN, f"{', and '.join(clashes)}; {fix}")

    node.every(_PERIOD, look)
