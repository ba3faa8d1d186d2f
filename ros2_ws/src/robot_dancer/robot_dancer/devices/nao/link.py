"""A connection to NAOqi on which every call has a deadline."""

import os
import socket
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import read_text

PASSWORD_VARIABLE = "NAO_PASSWORD"
DEADLINE = 1.5

_CONNECT_DEADLINE = 4.0
_PORTS = {"tcp": 9559, "tcps": 9503}


class Refused(RobotDancerError):  # noqa: N818
    """The robot answered, and said no."""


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


class NaoLink:
    """One session. The password comes from a file or the environment, and so is no parameter."""

    def __init__(self, url: str, user: str = "nao", password_file: str = "") -> None:
        self.url = checked_url(url)
        self.name = f"NAO at {self.url}"
        try:
            import qi
        except ImportError:
            raise RobotDancerError(f"{self.name}: qi is missing; install the `nao` extra") from None
        qi.logging.setLevel(qi.logging.SILENT)  # it would write to stdout
        self.session = qi.Session()
        self._services: dict[str, Any] = {}
        password = (
            read_text(Path(password_file)).rstrip("\n")
            if password_file
            else os.environ.get(PASSWORD_VARIABLE)
        )
        if password:
            self.session.setClientAuthenticatorFactory(_Login(user, password))
        connection = self.session.connect(self.url, _async=True)
        connection.wait(round(1000 * _CONNECT_DEADLINE))
        if not connection.isFinished() or connection.hasError():
            cause = connection.error().lower() if connection.isFinished() else "no answer"
            self.close()
            if "auth" in cause:
                raise RobotDancerError(f"{self.name}: refused the login; check {PASSWORD_VARIABLE}")
            raise RobotDancerError(
                f"{self.name}: cannot connect ({cause.splitlines()[0]}); "
                "press its chest button to hear its address"
            )

    def start(self, method: str, *arguments: object) -> Any:
        """Call `Service.method` and return its future. Arguments must be plain Python."""
        service, name = method.split(".")
        if service not in self._services:
            self._services[service] = self.result(
                self.session.service(service, _async=True), service
            )
        try:
            return getattr(self._services[service], name)(*arguments, _async=True)
        except (AttributeError, RuntimeError) as error:
            raise self._failure(method, str(error)) from None

    def result(self, future: Any, what: str, deadline: float = DEADLINE) -> Any:
        """Wait for a future. A frozen robot still counts as connected, so never without limit."""
        future.wait(round(1000 * deadline))
        if not future.isFinished():
            raise RobotDancerError(
                f"{self.name}: no answer to {what} in {deadline:g} s; check the network"
            )
        if future.hasError():
            raise self._failure(what, future.error())
        return future.value()

    def call(self, method: str, *arguments: object, deadline: float = DEADLINE) -> Any:
        """Call `Service.method` and return its result."""
        return self.result(self.start(method, *arguments), method, deadline)

    def _failure(self, what: str, cause: str) -> RobotDancerError:
        if not self.session.isConnected():
            return RobotDancerError(
                f"{self.name}: the link is lost; check the network and the robot"
            )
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
