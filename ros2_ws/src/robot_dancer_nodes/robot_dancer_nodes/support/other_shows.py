"""Keep two shows from hearing each other, and one's robot from dancing to the other's moves.

A process claims the places that its nodes fill in their domain and namespace. Shows that are split
on purpose fill different places, and observers fill none.
"""

import os
import socket
import struct
import sys
import time
import zlib
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from pkgutil import resolve_name

from rclpy.node import Node

from robot_dancer import routes
from robot_dancer.errors import RobotDancerError

_DISCOVERY = 3.5
"""Seconds for other machines' nodes to become known. DDS repeats a lost announcement after 3."""
_FIX = "end it, or give this one its own --namespace, namespace:= or ROS_DOMAIN_ID"


class OtherShowError(RobotDancerError):
    """Another show is in the way.

    Attributes:
        other: Says which.
    """

    def __init__(self, other: str) -> None:
        super().__init__(f"{other}; {_FIX}")
        self.other = other


def _place(name: str) -> str:
    """Return what a node is the only one of; nothing if there may be any number."""
    row = routes.NODES[name]
    if row.role == "source":  # a bridge from others' topics stays idle when it is not needed
        return "" if any("=topic" in each for each in row.chosen_by) else row.gives[0].topic.name
    return {"robot": "robot", "processor": name}.get(row.role, "")


def _holder(address: str) -> str:
    """Say which process listens on a socket. The kernel tells, so it need not answer."""
    with socket.socket(socket.AF_UNIX) as client, suppress(OSError):
        client.setblocking(False)
        client.connect(address)
        credentials = client.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
        pid = struct.unpack("3i", credentials)[0]
        words = Path(f"/proc/{pid}/cmdline").read_text(errors="replace").split("\0")
        words = words[1:] if Path(words[0]).name.startswith("python") else words
        command = " ".join([Path(words[0]).name, *words[1:]]).partition("--ros-args")[0].strip()
        return f"`{command:.120}` (process {pid})"
    return "another process"


def _bind(place: str, namespace: str) -> socket.socket:
    """Bind an abstract socket: it spans what loopback does, and goes with the process."""
    domain = os.environ.get("ROS_DOMAIN_ID", "").strip().lstrip("0") or "0"
    address = f"\0robot-dancer/{domain}/{zlib.crc32(namespace.encode()):08x}/{place}"
    held = socket.socket(socket.AF_UNIX)
    try:
        held.bind(address)
    except OSError:
        held.close()
        raise OtherShowError(f"another show is running here: {_holder(address)}") from None
    held.listen(socket.SOMAXCONN)
    return held


def _reaches_other_machines() -> bool:
    if os.environ.get("ROS_LOCALHOST_ONLY") == "1":
        return False
    near = os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE") in ("LOCALHOST", "OFF")
    return not near or bool(os.environ.get("ROS_STATIC_PEERS"))


def _look_on_the_network(scout: Node, names: Sequence[str]) -> None:
    known_at, places = time.monotonic() + _DISCOVERY, set(filter(None, map(_place, names)))
    for part in filter(None, (routes.NODES[name].part for name in names)):
        resolve_name(part)  # these must be imported in any case, and fill most of the wait
    time.sleep(max(0, known_at - time.monotonic()))
    for name, namespace in scout.get_node_names_and_namespaces():
        if namespace == scout.get_namespace() and name in routes.NODES and _place(name) in places:
            raise OtherShowError(f"another show is running on the network, with its own {name}")


def claim(names: Sequence[str], *, joining: bool = False) -> ExitStack:
    """Hold these nodes' places until the result is closed. ROS must have been started.

    Args:
        names: Rows of the routing table.
        joining: Whether the nodes were started by hand, to join whatever there is.

    Raises:
        OtherShowError: If they are not joining, and a place is filled.
    """
    places = sorted(set(filter(None, map(_place, names))))
    with ExitStack() as claims:
        scout = Node("_robot_dancer_scout", enable_rosout=False, start_parameter_services=False)
        try:
            for place in places if sys.platform == "linux" else ():
                with suppress(*[OtherShowError] * joining):
                    claims.enter_context(_bind(place, scout.get_namespace()))
            if places and not joining and _reaches_other_machines():
                _look_on_the_network(scout, names)
        finally:
            scout.destroy_node()
        return claims.pop_all()
