"""A connection to NAOqi on which every call has a deadline."""

import os
import socket
from collections.abc import Container
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from robot_dancer.devices.extras import missing_extra
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import read_text

PASSWORD_VARIABLE = "NAO_PASSWORD"
DEADLINE = 1.5
"""Seconds for an answer: many times a bad Wi-Fi's round trip."""

_CONNECT_DEADLINE = 4.0
"""Seconds to connect, which includes finding the name and logging in."""
_READING = ("get", "robotIs", "systemVersion")
"""How the names of the methods that change nothing begin."""
_PORTS = {"tcp": 9559, "tcps": 9503}


class Refused(RobotDancerError):  # noqa: N818
    """The robot answered, and said no."""


class LinkLost(RobotDancerError):  # noqa: N818
    """The connection has closed, or the robot has stopped answering."""


def checked_url(url: str) -> str:
    """Return the address with its scheme and port filled in."""
    if "@" in url:
        raise RobotDancerError(f"the NAO's address must hold no login; set {PASSWORD_VARIABLE}")
    try:
        parts = urlsplit(url if "://" in url else f"tcp://{url}")
        if parts.hostname and parts.scheme in _PORTS:
            return f"{parts.scheme}://{parts.netloc}" + (
                "" if parts.port else f":{_PORTS[parts.scheme]}"
            )
    except ValueError:
        pass
    raise RobotDancerError(
        f"NAO '{url}': is not an address; write tcp://HOST:9559, or tcps://HOST:9503 for NAOqi 2.9"
    )


class _Login:
    """Both the factory and the authenticator that qi asks for."""

    def __init__(self, user: str, password: str) -> None:
        self._credentials = {"user": user, "token": password}

    def newAuthenticator(self) -> "_Login":  # noqa: N802
        return self

    def initialAuthData(self) -> dict[str, str]:  # noqa: N802
        return self._credentials


def _connect(url: str, user: str, password_file: str) -> Any:
    """Open a session. The password comes from a file or the environment, so is no parameter."""
    try:
        import qi
    except ImportError:
        raise RobotDancerError(f"NAO at {url}: {missing_extra('nao')}") from None
    qi.logging.setLevel(qi.logging.SILENT)  # it would write to stdout
    password = (
        read_text(Path(password_file)).rstrip("\n")
        if password_file
        else os.environ.get(PASSWORD_VARIABLE)
    )
    session = qi.Session()
    if password:
        session.setClientAuthenticatorFactory(_Login(user, password))
    connection = session.connect(url, _async=True)
    connection.wait(round(1000 * _CONNECT_DEADLINE))
    if connection.isFinished() and not connection.hasError():
        return session
    cause = connection.error().lower() if connection.isFinished() else "no answer"
    session.close(_async=True).wait(round(1000 * DEADLINE))
    if "auth" in cause:
        raise RobotDancerError(f"NAO at {url}: refused the login; check {PASSWORD_VARIABLE}")
    raise RobotDancerError(
        f"NAO at {url}: cannot connect ({cause.splitlines()[0]}); "
        "press its chest button to hear its address"
    )


class NaoLink:
    """One qi session with a robot: a new one, unless `session` gives one that is connected.

    Attributes:
        name: The robot, as errors name it.
        commands: If set, the only methods that may be called, besides those that only read.
    """

    def __init__(
        self, url: str, user: str = "nao", password_file: str = "", session: Any = None
    ) -> None:
        self.url = checked_url(url)
        self.name = f"NAO at {self.url}"
        self.session = session or _connect(self.url, user, password_file)
        self.commands: Container[str] | None = None
        self._services: dict[str, Any] = {}

    def offers(self, method: str) -> bool:
        """Tell whether this robot's NAOqi has `Service.method`."""
        service, name = method.split(".")
        try:
            return hasattr(self._service(service), name)
        except Refused:
            return False

    def start(self, method: str, *arguments: object) -> Any:
        """Call `Service.method` and return its future. Arguments must be plain Python."""
        service, name = method.split(".")
        if not (self.commands is None or name in self.commands or name.startswith(_READING)):
            raise AssertionError(f"{method} may not be called now")
        try:
            return getattr(self._service(service), name)(*arguments, _async=True)
        except (AttributeError, RuntimeError) as error:
            raise self._failure(method, str(error)) from None

    def result(self, future: Any, what: str) -> Any:
        """Wait for a future. A frozen robot still counts as connected, so never without limit."""
        future.wait(round(1000 * DEADLINE))
        if not future.isFinished():
            raise self.silence(what)
        if future.hasError():
            raise self._failure(what, future.error())
        return future.value()

    def call(self, method: str, *arguments: object) -> Any:
        """Call `Service.method` and return its result."""
        return self.result(self.start(method, *arguments), method)

    def silence(self, what: str) -> LinkLost:
        """Return the error for a call that has had no answer by the deadline."""
        return LinkLost(f"{self.name}: no answer to {what} in {DEADLINE:g} s; check the network")

    def _service(self, name: str) -> Any:
        if name not in self._services:
            self._services[name] = self.result(self.session.service(name, _async=True), name)
        return self._services[name]

    def _failure(self, what: str, cause: str) -> RobotDancerError:
        if not self.session.isConnected():
            return LinkLost(f"{self.name}: the link is lost; check the network and the robot")
        return Refused(
            f"{self.name}: refused {what} ({' '.join(cause.split())[:200]}); "
            "check the robot's own log"
        )

    def own_address(self) -> str:
        """Return the address of this machine on the route to the robot. Nothing is sent."""
        with socket.socket(type=socket.SOCK_DGRAM) as route:
            route.connect((urlsplit(self.url).hostname, 9))
            return str(route.getsockname()[0])

    def close(self) -> None:
        """Hang up."""
        self.session.close(_async=True).wait(round(1000 * DEADLINE))
