"""One port on this machine for the page's files, its websocket and viser's 3D scene."""

import contextlib
import io
import logging
import socket
from collections.abc import Awaitable, Callable
from http import HTTPStatus
from pathlib import Path
from typing import Any

import viser
import websockets.asyncio.server
from websockets.asyncio.server import ServerConnection
from websockets.datastructures import Headers
from websockets.http11 import Request, Response

from robot_dancer.errors import RobotDancerError
from robot_dancer.viewer.access import PageAccess

HOST = "127.0.0.1"

Handler = Callable[[ServerConnection], Awaitable[None]]

_PORTS_TRIED = 200
_CHANNEL, _SCENE = "/channel", "/scene"
_FILES = {
    "/": ("index.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
}
_HEADERS = {
    "Referrer-Policy": "no-referrer",  # the address holds the token
    "X-Frame-Options": "SAMEORIGIN",  # another site could lay its own buttons over ours
    "Cache-Control": "no-store",
}
_OWN_CONTENT_ONLY = "default-src 'self'; img-src blob: data:"


def _is_worth_saying(record: logging.LogRecord) -> bool:
    """A browser opens spare connections, and may drop one without a request."""
    return record.msg != "opening handshake failed"


def _free_port(first: int) -> int:
    for port in range(first, first + _PORTS_TRIED):
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind((HOST, port))
            return port
    return first


def _own_file(path: str) -> Response:
    name, kind = _FILES[path]
    content = (Path(__file__).with_name("static") / name).read_bytes()
    headers = {
        "Content-Type": f"{kind}; charset=utf-8",
        "Content-Length": str(len(content)),
        "Content-Security-Policy": _OWN_CONTENT_ONLY,
    }
    return Response(HTTPStatus.OK, "OK", Headers(headers), content)


class PageServer:
    """Puts `PageAccess` and our own files in front of a viser server.

    viser has no hook for requests, and a proxy would leave its own port open to any site. So the
    function with which it starts listening is wrapped while it does so.

    Args:
        port: The first TCP port to try.
        channel: Serves each of the page's own websockets.

    Attributes:
        url: The page's address, with this run's token. Whoever has it may move the robot.
        origin: The address without the token, which is safe to publish and to record.
    """

    def __init__(self, port: int, channel: Handler) -> None:
        self._access, self._channel, self._guarded = PageAccess(), channel, False
        logging.getLogger("websockets.server").addFilter(_is_worth_saying)
        self._serve = websockets.asyncio.server.serve
        websockets.asyncio.server.serve = self._serve_guarded  # type: ignore[assignment,misc]
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                self.viser = viser.ViserServer(HOST, _free_port(port), verbose=False)
        finally:
            websockets.asyncio.server.serve = self._serve  # type: ignore[misc]
        if not self._guarded:
            self.close()
            raise RobotDancerError(
                "this version of viser would serve the page to any site; install viser 1.1"
            )
        self.origin = f"http://{HOST}:{self.viser.get_port()}"
        self.url = f"{self.origin}/{self._access.token}/"

    def _serve_guarded(
        self, scene: Handler, *arguments: Any, process_request: Any, **options: Any
    ) -> Any:
        async def handle(connection: ServerConnection) -> None:
            ours = connection.request and connection.request.path == _CHANNEL
            await (self._channel if ours else scene)(connection)

        def answer(connection: ServerConnection, request: Request) -> Response | None:
            if reason := self._access.refusal(request):
                return connection.respond(HTTPStatus.FORBIDDEN, f"{reason}\n")
            path = request.path.partition("?")[0].removeprefix(f"/{self._access.token}")
            request.path = path.removeprefix(_SCENE)
            if "Upgrade" in request.headers:
                return None
            if not path:
                response = connection.respond(HTTPStatus.FOUND, "")
                response.headers["Location"] = f"/{self._access.token}/"
            elif path in _FILES:
                response = _own_file(path)
            else:
                response = process_request(connection, request)
            response.headers.update(_HEADERS)
            return response

        self._guarded = True
        return self._serve(handle, *arguments, process_request=answer, **options)

    def close(self) -> None:
        """Stop serving."""
        with contextlib.redirect_stdout(io.StringIO()):
            self.viser.stop()
