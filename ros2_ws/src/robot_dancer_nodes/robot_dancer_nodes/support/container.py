"""A process of a launch: the `container` executable, and any node's that a launch starts."""

import logging
import os
import signal
import sys
from contextlib import suppress
from typing import Any

from numba.core import event

from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import Settings
from robot_dancer_nodes.support.executor import Graph, graph, make_node
from robot_dancer_nodes.support.launch_request import LaunchRequest, is_launched
from robot_dancer_nodes.support.readiness import ReadinessMonitor

_WAIT_TO_BE_STOPPED = 60.0
"""Seconds for which a process leaves an error that all of them have to the first to report."""


class _CompilerNotice(event.Listener):  # type: ignore[misc]
    """Says, once, why a first start is slow. numba calls it only for a kernel not in its cache."""

    _said = False

    def on_start(self, _event: Any) -> None:
        if not self._said:
            self._said = True
            print("Compiling kernels, which can take a minute; later starts reuse them", flush=True)

    def on_end(self, _event: Any) -> None:
        pass


def _settings(request: LaunchRequest) -> Settings:
    """Return the settings. Every process finds the same faults in them, and one says so."""
    is_first = request.launched[0] in request.nodes
    logging.disable(logging.NOTSET if is_first else logging.WARNING)
    try:
        return request.settings()
    except RobotDancerError:
        if not is_first and signal.sigtimedwait([signal.SIGINT], _WAIT_TO_BE_STOPPED):
            raise KeyboardInterrupt from None
        raise
    finally:
        logging.disable(logging.NOTSET)


def _watch_readiness(running: Graph, request: LaunchRequest) -> None:
    # Only the viewer knows the page's address, which is a secret and so is on no topic.
    speaker = "viewer" if "viewer" in request.launched else request.launched[0]
    for node in running.nodes:
        if node.row.ends or node.row.name == speaker:
            ReadinessMonitor(node, request, speaks=node.row.name == speaker)


def _run(request: LaunchRequest) -> None:
    settings = _settings(request)
    event.register("numba:compile", _CompilerNotice())
    with graph(sys.argv) as running:
        for name in request.nodes:
            running.add(make_node(name, settings))
        _watch_readiness(running, request)
        enders = [node for node in running.nodes if node.row.ends or len(running.nodes) == 1]
        running.spin(lambda: any(node.finished for node in enders))
        summary = running.summary()
    with suppress(BrokenPipeError):  # the launch may have been killed
        os.write(sys.stdout.fileno(), summary.encode(errors="replace"))


def main() -> None:
    """Run the nodes that the launch asks for. EX_CONFIG tells it that a restart would not help."""
    if not is_launched():
        sys.exit("robot-dancer: the container is for the launch files; use `robot-dancer run`")
    logging.basicConfig(format="robot-dancer: %(message)s")
    try:
        _run(LaunchRequest.from_environment())
    except KeyboardInterrupt:
        pass
    except RobotDancerError as error:
        print(f"robot-dancer: {error}", file=sys.stderr)
        sys.exit(os.EX_CONFIG)


if __name__ == "__main__":
    main()
