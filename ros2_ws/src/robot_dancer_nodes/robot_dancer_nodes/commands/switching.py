"""`demo` on ROS, where the page may start and stop nodes."""

from typing import Any

from robot_dancer.arrays import Ints
from robot_dancer.live.sources import SourceSwitcher
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer_nodes.commands.show import perform, started
from robot_dancer_nodes.support.executor import Graph, make_node


class _GraphHost:
    """A `NodeHost` on one executor."""

    def __init__(self, running: Graph) -> None:
        self._running = running

    def node(self, name: str) -> Any:
        return next((node for node in self._running.nodes if node.row.name == name), None)

    def start(self, name: str, settings: Settings) -> None:
        self._running.add(make_node(name, settings))

    def stop(self, name: str) -> None:
        if node := self.node(name):
            self._running.remove(node)

    def sound_has_ended(self) -> bool:
        return any(node.row.ends and node.finished for node in self._running.nodes)

    def picture(self) -> Ints | None:
        """Take it from the node itself, so that no picture goes on a topic."""
        return node.camera.picture() if (node := self.node("camera")) else None


def run_with_ros(config: ShowConfig, settings: Settings) -> None:
    """Run a show until its song ends or Ctrl-C, and print a summary."""
    with started(config, settings) as running:
        host = _GraphHost(running)
        if page := host.node("viewer"):
            running.spin(SourceSwitcher(host, page.viewer, config, settings).poll)
            print(running.summary(), end="", flush=True)
        else:
            perform(running)
