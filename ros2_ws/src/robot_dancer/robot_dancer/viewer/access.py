"""Who may reach the page: whoever holds the address that this run printed, on this machine."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

import websockets.asyncio.server
from websockets.asyncio.server import ServerConnection
from websockets.http11 import Request, Response

from robot_dancer.errors import RobotDancerError

_LOOPBACK_NAMES = ("127.0.0.1", "localhost")
_TOKEN_BYTES = 16
_PAGE_HEADERS = {
    "Referrer-Policy": "no-referrer",  # the address holds the token
    "X-Frame-Options": "DENY",  # another site could lay its own buttons over ours
    "Cache-Control": "no-store",
}


class PageAccess:
    """Checks the Host, the Origin and the token of every request, websockets included.

    Attributes:
        token: The first part of the page's path. It is in the path because viser's client opens
            its websocket at the page's own path, and drops the query.
    """

    def __init__(self) -> None:
        self.token = secrets.token_hex(_TOKEN_BYTES)

    def refusal(self, request: Request) -> str:
        """Say why a request is refused; empty if it is not."""
        hosts = request.headers.get_all("Host")
        # Any port will do, so that an SSH tunnel may end at another one.
        if len(hosts) != 1 or hosts[0].partition(":")[0] not in _LOOPBACK_NAMES:
            return "This page answers only to 127.0.0.1 and localhost."
        if any(origin != f"http://{hosts[0]}" for origin in request.headers.get_all("Origin")):
            return "Another site may not use this page."
        given = request.path.partition("?")[0].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self.token.encode()):
            return "Open the whole address that Robot Dancer printed; each run has a new one."
        return ""

    @contextmanager
    def guarding_new_server(self) -> Iterator[None]:
        """Put the checks in front of the viser server that is started in this block.

        viser has no hook for requests, and a proxy would leave its own port open to any site. So
        the function with which it starts listening is wrapped while it does so.
        """
        serve, guarded = websockets.asyncio.server.serve, []

        def serve_guarded(*arguments: Any, process_request: Any, **options: Any) -> Any:
            def check(connection: ServerConnection, request: Request) -> Response | None:
                if reason := self.refusal(request):
                    return connection.respond(HTTPStatus.FORBIDDEN, f"{reason}\n")
                request.path = request.path.replace(self.token, "", 1)
                response: Response | None = process_request(connection, request)
                if response:
                    response.headers.update(_PAGE_HEADERS)
                return response

            guarded.append(True)
            return serve(*arguments, process_request=check, **options)

        websockets.asyncio.server.serve = serve_guarded  # type: ignore[assignment,misc]
        try:
            yield
        finally:
            websockets.asyncio.server.serve = serve  # type: ignore[misc]
        if not guarded:
            raise RobotDancerError(
                "this version of viser would serve the page to any site; install viser 1.1"
            )
