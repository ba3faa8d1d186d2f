"""Start, spin and stop nodes, with Ctrl-C as a normal exit."""

import gc
import importlib
import sys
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
from robot_dancer_nodes.support.intra_process import DELIVERIES
from robot_dancer_nodes.support.launch_request import is_launched
from robot_dancer_nodes.support.node import OK, STOPPED, DancerNode
from robot_dancer_nodes.support.stop_signals import StopSignals

_Node = TypeVar("_Node", bound=DancerNode[Any])
_BAD_ARGUMENTS = (rclpy_implementation.RCLError, rclpy_implementation.UnknownROSArgsError)
_LOOK_PERIOD = 0.1
"""Seconds between looks at whether to stop."""


def make_node(name: str, settings: Settings) -> DancerNode[Any]:
    """Import and build the node of one row of the routing table."""
    module = importlib.import_module(f"robot_dancer_nodes.{name}")
    node: DancerNode[Any] = getattr(module, f"{name.title().replace('_', '')}Node")(settings)
    return node


def _executor() -> Any:
    """Prefer the executor that rebuilds no wait set for each message; early Jazzy lacks it."""
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        return SingleThreadedExecutor()
    return EventsExecutor()


class Graph:
    """Nodes on one executor. They may come and go while it spins, from the `done` callback."""

    def __init__(self, signals: StopSignals) -> None:
        self.nodes: list[DancerNode[Any]] = []
        self._signals = signals
        self._executor: Any = None
        self.has_spun = False

    def add(self, node: _Node) -> _Node:
        """Own a node."""
        self.nodes.append(node)
        if self._executor:
            self._executor.add_node(node)
        return node

    def remove(self, node: DancerNode[Any]) -> None:
        """Close a node and destroy it."""
        self.nodes.remove(node)
        if self._executor:
            node.publish_status(OK, STOPPED)
            self._executor.remove_node(node)
        try:
            node.close()
        finally:
            node.destroy_node()

    def close(self) -> None:
        """Remove every node, whatever any raises: the robot first, and then the newest first."""
        self._signals.interrupts = False
        with ExitStack() as cleanup:
            for node in sorted(self.nodes, key=lambda node: node.row.role == "robot"):
                cleanup.callback(self.remove, node)

    def summary(self) -> str:
        """Say what was heard and done, a line each."""
        from robot_dancer.chain.summary import format_summary  # a lone driver needs no chain

        return format_summary(node.summary() for node in self.nodes)

    def spin(self, done: Callable[[], bool]) -> None:
        """Run until `done` or a signal; raise if a node fails."""
        self._signals.interrupts, self.has_spun = False, True
        self._executor = _executor()
        DELIVERIES.is_stopping = lambda: self._signals.received
        for node in self.nodes:
            self._executor.add_node(node)
        gc.freeze()  # a full collection over all that numba has loaded would stall the graph
        try:
            # Never without a timeout: rclpy 7.1.6's EventsExecutor then spins and runs nothing.
            while not (self._signals.received or done() or any(n.failure for n in self.nodes)):
                self._executor.spin_until_future_complete(rclpy.Future(), _LOOK_PERIOD)
                DELIVERIES.deliver()  # what a service or `done` has published
        finally:
            self._executor.shutdown()
            self._executor = None
            gc.unfreeze()  # or soxr reports its streams as leaked at exit
        for node in self.nodes:
            if node.failure:
                raise node.failure


@contextmanager
def graph(arguments: Sequence[str] = ()) -> Iterator[Graph]:
    """Start ROS, and on any exit close every node and stop it.

    A signal that comes before the nodes spin raises KeyboardInterrupt.
    """
    signals = StopSignals()
    with signals.caught(), ExitStack() as cleanup:
        try:
            rclpy.init(args=list(arguments), signal_handler_options=SignalHandlerOptions.NO)
        except _BAD_ARGUMENTS as error:
            cause = str(error).split(", at ")[0].splitlines()[0]
            raise RobotDancerError(f"ROS did not start: {cause}") from None
        cleanup.callback(rclpy.try_shutdown)
        running = Graph(signals)
        cleanup.callback(running.close)
        try:
            yield running
        except Exception:
            if signals.received and not running.has_spun:  # an import may disguise the interrupt
                raise KeyboardInterrupt from None
            raise


def run_alone(node_class: Callable[[Settings], DancerNode[Any]]) -> None:
    """Be the `main` of one node."""
    if is_launched():
        from robot_dancer_nodes.support import container

        container.main()
        return
    try:
        with graph(sys.argv) as running:
            node = running.add(node_class(read_settings()))
            running.spin(lambda: node.finished)
    except KeyboardInterrupt:
        pass
    except RobotDancerError as error:
        sys.exit(f"robot-dancer: {error}")
