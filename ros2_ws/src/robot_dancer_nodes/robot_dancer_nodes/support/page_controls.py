"""Carry the page's controls to the nodes that they belong to."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from std_srvs.srv import Trigger

from robot_dancer.errors import RobotDancerError
from robot_dancer.settings.dance import DANCE_MODES
from robot_dancer.viewer.panel import Panel
from robot_dancer_nodes.support.node import DancerNode

_ROBOTS = ("nao", "simulator", "gazebo_relay")
_CONTROLS = {
    "choreographer": ("mode", "mode"),
    "singer": ("voice latency", "latency"),
    **dict.fromkeys(_ROBOTS, ("robot latency", "latency")),
}


class PageControls:
    """Turns the page's requests into service calls and parameter changes."""

    def __init__(self, node: DancerNode[Any], panel: Panel) -> None:
        self._panel, self._seen = panel, set[str]()
        self._triggers = {name: node.create_client(Trigger, name) for name in ("stop", "resume")}
        self._setters = {
            name: node.create_client(SetParameters, f"{name}/set_parameters") for name in _CONTROLS
        }

    def note(self, node: str, readings: Mapping[str, str]) -> None:
        """Take a node's readings from /diagnostics, which say where its control stands."""
        if node in _CONTROLS:
            self._seen.add(node)
            control, name = _CONTROLS[node]
            with suppress(KeyError, ValueError):
                value = readings[name]
                self._panel.show_setting(control, value if value in DANCE_MODES else float(value))

    def act(self) -> None:
        """Send what the user has asked for. Call it from the node's own thread."""
        while not self._panel.requests.empty():
            control, value = self._panel.requests.get()
            if control in self._triggers:
                self._send(self._triggers[control], Trigger.Request())
            for node in self._seen:
                if _CONTROLS[node][0] == control and isinstance(value, str | int | float):
                    given = value if isinstance(value, str) else float(value)
                    wish = Parameter(_CONTROLS[node][1], value=given).to_parameter_msg()
                    self._send(self._setters[node], SetParameters.Request(parameters=[wish]))

    @staticmethod
    def _send(client: Any, request: Any) -> None:
        if not client.service_is_ready():
            raise RobotDancerError(
                f"nothing offers {client.srv_name}; check that its node is running"
            )
        client.call_async(request)
