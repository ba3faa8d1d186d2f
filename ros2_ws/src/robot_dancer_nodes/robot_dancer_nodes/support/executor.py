"""Start, spin and stop nodes, with Ctrl-C as a normal exit."""

import gc
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.impl.implementation_singleton import rclpy_implementation
from rclpy.signals import SignalHandlerOptions

from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_settings
from robot_dancer.settings import Settings
from robot_dancer_nodes.support.node import DancerNode

_Node = TypeVar("_Node", bound=DancerNode[Any])
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_BAD_ARGUMENTS = (rclpy_implementation.RCLError, rclpy_implementation.UnknownROSArgsError)


def _executor() -> Any:
    """Prefer the executor that rebuilds no wait set for each message; early Jazzy lacks it."""
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        return SingleThreadedExecutor()
    return EventsExecutor()


class Graph:
    """Nodes on one executor."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self.nodes: list[DancerNode[Any]] = []

    def add(self, node: _Node) -> _Node:
        """Own a node. Nodes are closed in reverse order."""
        self._cleanup.callback(node.destroy_node)
        self._cleanup.callback(node.close)
        self.nodes.append(node)
        return node

    def summary(self) -> str:
        """Say what was heard and done, a line each."""
        lines = [line for node in self.nodes for line in node.summary().items()]
        return "".join(f"{name + ':':<12}{value}\n" for name, value in lines)

    def spin(self, done: Callable[[], bool]) -> None:
        """Run until `done` or a signal; raise if a node fails."""
        stopping, executor = threading.Event(), _executor()
        for number in _STOP_SIGNALS:
            signal.signal(number, lambda *_: stopping.set())
        for node in self.nodes:
            executor.add_node(node)
        gc.freeze()  # a full collection over all that numba has loaded would stall the graph
        try:
            # Never without a timeout: rclpy 7.1.6's EventsExecutor then spins and runs nothing.
            while not (stopping.is_set() or done() or any(node.failure for node in self.nodes)):
                executor.spin_until_future_complete(rclpy.Future(), timeout_sec=0.1)
        finally:
            executor.shutdown()
            gc.unfreeze()  # or soxr reports its streams as leaked at exit
        for node in self.nodes:
            if node.failure:
                raise node.failure


@contextmanager
def graph(arguments: Sequence[str] = ()) -> Iterator[Graph]:
    """Start ROS, and on any exit close every node and stop it."""
    try:
        rclpy.init(args=list(arguments), signal_handler_options=SignalHandlerOptions.NO)
    except _BAD_ARGUMENTS as error:
        cause = str(error).split(", at ")[0].splitlines()[0]
        raise RobotDancerError(f"ROS did not start: {cause}") from None
    with ExitStack() as cleanup:
        cleanup.callback(rclpy.try_shutdown)
        yield Graph(cleanup)


def run_alone(make_node: Callable[[Settings], DancerNode[Any]]) -> None:
    """Be the `main` of one node."""
    try:
        with graph(sys.argv) as running:
            node = running.add(make_node(read_settings()))
            running.spin(lambda: node.finished)
    except KeyboardInterrupt:
        pass
    except RobotDancerError as error:
        sys.exit(f"robot-dancer: {error}")
