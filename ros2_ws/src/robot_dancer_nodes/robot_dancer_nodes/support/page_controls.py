"""Carry the page's commands to the nodes that they are for."""

from typing import Any

from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from std_srvs.srv import Trigger

from robot_dancer.routes import NODES
from robot_dancer.viewer.page import Viewer
from robot_dancer_nodes.support.node import DancerNode


class PageControls:
    """Calls `stop`, `resume` and `set_parameters`, and shows any refusal on the page."""

    def __init__(self, node: DancerNode[Any], viewer: Viewer) -> None:
        self._viewer = viewer
        self._triggers = {name: node.create_client(Trigger, name) for name in ("stop", "resume")}
        self._setters = {
            name: node.create_client(SetParameters, f"{name}/set_parameters")
            for name, row in NODES.items()
            if row.role == "robot" or name in ("choreographer", "singer")
        }

    def act(self) -> None:
        """Send what users have asked for. Call it from the node's own thread."""
        for command in self._viewer.commands():
            if isinstance(command, str):
                self._call(self._triggers[command], Trigger.Request())
            else:
                change = Parameter(command.name, value=command.value).to_parameter_msg()
                self._call(self._setters[command.node], SetParameters.Request(parameters=[change]))

    def _call(self, client: Any, request: Any) -> None:
        if client.service_is_ready():
            client.call_async(request).add_done_callback(self._show_refusal)
        else:
            self._viewer.notify(f"nothing offers {client.srv_name}; check that its node is running")

    def _show_refusal(self, future: Any) -> None:
        answer = future.result()
        refused = not getattr(answer, "success", True)
        self._viewer.notify(answer.message if refused else "")
