"""The whole graph in one process."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer_nodes.support.executor import Graph, graph, make_node


@contextmanager
def started(config: ShowConfig, settings: Settings, namespace: str = "") -> Iterator[Graph]:
    """Make the show's nodes, importing only those that are needed."""
    names, settings = config.arrange(settings)
    with graph(
        ["--ros-args", "-r", f"__ns:=/{namespace.strip('/')}"] if namespace else []
    ) as running:
        for name in names:
            running.add(make_node(name, settings))
        yield running


def perform(running: Graph, seconds: float | None = None) -> None:
    """Run until the sound ends, the time is up or Ctrl-C, and print a summary."""
    sources = [node for node in running.nodes if node.row.ends]
    deadline = math.inf if sources or not seconds else time.monotonic() + seconds
    running.spin(lambda: any(node.finished for node in sources) or time.monotonic() > deadline)
    print(running.summary(), end="", flush=True)
