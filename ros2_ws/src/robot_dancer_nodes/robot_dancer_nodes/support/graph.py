"""A show whose parts are ROS nodes, on one executor."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import rclpy
from rclpy.exceptions import InvalidHandle
from rclpy.executors import SingleThreadedExecutor
from rclpy.impl.implementation_singleton import rclpy_implementation
from rclpy.signals import SignalHandlerOptions

from robot_dancer.errors import RobotDancerError
from robot_dancer.routes import Node
from robot_dancer.runtime.show import Show
from robot_dancer.runtime.stop_signals import StopSignals
from robot_dancer.settings import Settings
from robot_dancer_nodes.support.audio_common_finder import AudioCommonFinder
from robot_dancer_nodes.support.ros_host import RosHost
from robot_dancer_nodes.support.topic_clash import warn_of_clashes

_BAD_ARGUMENTS = (rclpy_implementation.RCLError, rclpy_implementation.UnknownROSArgsError)
_LOOK_PERIOD = 0.1
"""Seconds between looks at whether to stop."""
_BREATHER = 0.005
"""Seconds for timers and services between two turns of a bus that is behind."""


def _executor() -> Any:
    """Prefer the executor that rebuilds no wait set for each message; early Jazzy lacks it."""
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        return SingleThreadedExecutor()
    return EventsExecutor()


class Graph(Show):
    """Adds to the parts what takes a look at the ROS graph."""

    def __init__(self, signals: StopSignals) -> None:
        super().__init__(signals)
        self._executor: Any = None
        self._hurry = rclpy.Future()
        self._bus.fell_behind = lambda: self._hurry.done() or self._hurry.set_result(None)

    def _host(self, row: Node, settings: Settings) -> RosHost:
        return RosHost(row, settings, self._bus)

    def start(self, name: str, settings: Settings) -> None:
        """Start a node."""
        super().start(name, settings)
        part: Any = self.parts[name]
        if name == "audio_common":
            AudioCommonFinder(part.host, part)
        if part.host.row.role == "robot" or name == "nao_microphones":
            warn_of_clashes(part.host)
        if self._executor:
            self._spin(part.host)

    def run(self, done: Callable[[], bool]) -> None:
        """Spin until `done` or a signal; raise if a node fails."""
        self._executor = _executor()
        try:
            for part in self.parts.values():
                self._spin(part.host)
            super().run(done)
        finally:
            self._executor.shutdown()
            self._executor = None

    def _spin(self, host: Any) -> None:
        self._executor.add_node(host.node)
        host.on_close = lambda: self._executor and self._executor.remove_node(host.node)

    def _wait(self) -> None:
        # Never without a timeout: rclpy 7.1.6's EventsExecutor then spins and runs nothing.
        self._hurry = rclpy.Future()
        timeout = _BREATHER if self._bus.is_behind else _LOOK_PERIOD
        with suppress(InvalidHandle):  # an event that was queued for a node that has since left
            self._executor.spin_until_future_complete(self._hurry, timeout)


def in_namespace(namespace: str) -> list[str]:
    """Return the arguments that put every node of a process in a namespace, if one is given."""
    return ["--ros-args", "-r", f"__ns:=/{namespace.strip('/')}"] if namespace else []


def _can_keep_logs() -> bool:
    home = os.environ.get("ROS_HOME") or "~/.ros"
    with suppress(OSError, RuntimeError):
        folder = Path(os.environ.get("ROS_LOG_DIR") or Path(home, "log")).expanduser()
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK)
    return False


@contextmanager
def graph(
    arguments: Sequence[str] = (), kind: Callable[[StopSignals], Graph] = Graph
) -> Iterator[Graph]:
    """Start ROS, and on any exit close every node and stop it.

    A signal that comes before the nodes spin raises KeyboardInterrupt.
    """
    signals = StopSignals()
    if not _can_keep_logs():  # they still go to the terminal and to /rosout
        arguments = [*arguments, "--ros-args", "--disable-external-lib-logs"]
    with signals.caught(), ExitStack() as cleanup:
        try:
            rclpy.init(args=list(arguments), signal_handler_options=SignalHandlerOptions.NO)
        except _BAD_ARGUMENTS as error:
            cause = str(error).split(", at ")[0].splitlines()[0]
            raise RobotDancerError(f"ROS did not start: {cause}") from None
        cleanup.callback(rclpy.try_shutdown)
        running = kind(signals)
        cleanup.callback(running.close)
        try:
            yield running
        except Exception:
            if signals.received and not running.has_run:  # an import may disguise the interrupt
                raise KeyboardInterrupt from None
            raise
