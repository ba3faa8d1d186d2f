"""A process of nodes: the `container` executable, and every node's own."""

import logging
import os
import signal
import sys
from contextlib import ExitStack, suppress
from itertools import takewhile
from typing import Any

from numba.core import event

from robot_dancer.conductor.conduct import conduct
from robot_dancer.conductor.line_up import LineUp
from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.files import read_settings
from robot_dancer.routes import NODES
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer_nodes.support.graph import Graph, graph
from robot_dancer_nodes.support.launch_request import LaunchRequest, is_launched
from robot_dancer_nodes.support.other_shows import claim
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


def _settings(request: LaunchRequest) -> tuple[Settings, Settings]:
    """Return them as given and as arranged. Every process finds their faults, and one says so."""
    is_first = request.launched[0] in request.nodes
    logging.disable(logging.NOTSET if is_first else logging.WARNING)
    try:
        given = request.given_settings()
        return given, request.arranged(given)
    except RobotDancerError:
        if not is_first and signal.sigtimedwait([signal.SIGINT], _WAIT_TO_BE_STOPPED):
            raise KeyboardInterrupt from None
        raise
    finally:
        logging.disable(logging.NOTSET)


def _watch_readiness(running: Graph, request: LaunchRequest) -> None:
    # Only the viewer knows the page's address, which is a secret and so is on no topic.
    speaker = "viewer" if "viewer" in request.launched else request.launched[0]
    for name, part in running.parts.items():
        if NODES[name].ends or name == speaker:
            ReadinessMonitor(part, request, speaks=name == speaker)


def _run_to_the_end(running: Graph) -> None:
    parts = list(running.parts.values())
    running.run(lambda: running.sound_has_ended or all(part.finished for part in parts))


def _run_for_a_launch(request: LaunchRequest) -> None:
    given, settings = _settings(request)
    event.register("numba:compile", _CompilerNotice())
    with ExitStack() as claims, graph(sys.argv) as running:
        claims.push(claim(request.nodes))
        for name in request.nodes:
            running.start(name, settings)
        _watch_readiness(running, request)
        if request.is_the_whole_show:
            conduct(LineUp(running, ShowConfig(**request.show), given))
        else:
            _run_to_the_end(running)
        summary = running.summary()
    with suppress(BrokenPipeError):  # the launch may have been killed
        os.write(sys.stdout.fileno(), summary.encode(errors="replace"))


def _run_by_hand(names: tuple[str, ...]) -> None:
    if not names:
        raise RobotDancerError("name the nodes to run, or use `robot-dancer run` for a whole show")
    for name in set(names) - set(NODES):
        raise RobotDancerError(f"there is no node '{name}'; {nearest_name(name, NODES)}")
    with ExitStack() as claims, graph(sys.argv) as running:
        claims.push(claim(names, joining=True))
        for name in dict.fromkeys(names):
            running.start(name, read_settings())
        if running.announcement:
            print(running.announcement, flush=True)
        _run_to_the_end(running)


def run_process(*names: str) -> None:
    """Run the nodes that a launch asks for, or else these."""
    try:
        if is_launched():
            logging.basicConfig(format="robot-dancer: %(message)s")
            _run_for_a_launch(LaunchRequest.from_environment())
        else:
            _run_by_hand(names)
    except KeyboardInterrupt:
        pass
    except RobotDancerError as error:
        print(f"robot-dancer: {error}", file=sys.stderr)
        sys.exit(os.EX_CONFIG if is_launched() else 1)  # a launch then knows not to restart it


def main() -> None:
    """Run the nodes that a launch asks for, or else those that the arguments name."""
    run_process(*takewhile(lambda word: not word.startswith("-"), sys.argv[1:]))


if __name__ == "__main__":
    main()
