"""A command's whole show, on ROS."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from robot_dancer.conductor.line_up import LineUp
from robot_dancer.routes import NODES
from robot_dancer.runtime.stop_signals import StopSignals
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer_nodes.support.apart import ProcessApart
from robot_dancer_nodes.support.graph import Graph, graph, in_namespace
from robot_dancer_nodes.support.other_shows import claim


class _WholeShow(Graph):
    """Gives a process to each node that runs apart, and ends when one of those does."""

    def __init__(self, signals: StopSignals, namespace: str) -> None:
        super().__init__(signals)
        self._namespace, self._apart = namespace, list[ProcessApart]()

    def start(self, name: str, settings: Settings) -> None:
        if NODES[name].apart:
            self._apart.append(ProcessApart(name, settings, self._namespace))
        else:
            super().start(name, settings)

    def run(self, done: Callable[[], bool]) -> None:
        super().run(lambda: done() or any(each.has_ended for each in self._apart))

    def close(self) -> None:
        with ExitStack() as cleanup:
            for process in self._apart:
                process.ask_to_end()
                cleanup.callback(process.close)
            super().close()


@contextmanager
def on_ros(config: ShowConfig, settings: Settings, namespace: str = "") -> Iterator[LineUp]:
    """Give the show, not yet started, and on any exit close it.

    Raises:
        OtherShowError: If it would be mixed up with another.
    """
    names = config.arrange(settings)[0]
    if config.audio == "bag":  # a replay moves no robot, not even another show's
        names.append("simulator")
    arguments = in_namespace(namespace)
    if "gazebo_relay" in names:
        arguments += ["--ros-args", "-p", "use_sim_time:=true"]
    with (
        ExitStack() as claims,
        graph(arguments, lambda signals: _WholeShow(signals, namespace)) as show,
    ):
        claims.push(claim(names))
        yield LineUp(show, config, settings)
