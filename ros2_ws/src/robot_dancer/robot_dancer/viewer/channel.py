"""The page's websocket: the newest state and pictures go out, and requests and songs come in."""

import asyncio
import json
import queue
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from websockets.asyncio.server import ServerConnection
from websockets.exceptions import ConnectionClosed

from robot_dancer.errors import RobotDancerError
from robot_dancer.viewer.uploads import Upload

_SEND_PERIOD = 0.02
"""Seconds between looks for news: well under a frame, so that a beat is shown on time."""
_MOST_REQUESTS = 100


class Channel:
    """Sends each browser only the newest of each part, so that a slow one never falls behind.

    Text is JSON. A picture is its name, a zero byte and a JPEG. A browser sends
    `{"control": NAME, "value": VALUE}`; the control `upload` gives a song's name and size, and
    is answered by `{"upload": true}` if the song's bytes may follow.

    Attributes:
        requests: (control, value) for each thing that a user has asked for, unchecked.
        browsers: How many have the page open.
        takes_songs: Whether uploads are accepted.
    """

    def __init__(self) -> None:
        self.requests: queue.Queue[tuple[str, Any]] = queue.Queue(_MOST_REQUESTS)
        self.browsers, self.takes_songs = 0, False
        self._newest: dict[str, str | bytes] = {}
        self._folder = tempfile.TemporaryDirectory(
            prefix="robot-dancer-", ignore_cleanup_errors=True
        )

    def send(self, part: str, value: object) -> None:
        """Set one part of the page's state."""
        self._newest[part] = json.dumps({part: value})

    def send_picture(self, name: str, jpeg: bytes) -> None:
        """Set a picture; no bytes remove it."""
        self._newest[name] = name.encode() + b"\0" + jpeg

    async def serve(self, connection: ServerConnection) -> None:
        """Talk to one browser until it leaves."""
        self.browsers += 1
        sender = asyncio.create_task(self._send_news(connection))
        try:
            with suppress(ConnectionClosed):
                await self._receive(connection)
        finally:
            sender.cancel()
            self.browsers -= 1

    async def _send_news(self, connection: ServerConnection) -> None:
        sent: dict[str, str | bytes] = {}
        with suppress(ConnectionClosed):
            while True:
                for part, message in self._newest.copy().items():
                    if sent.get(part) != message:
                        sent[part] = message
                        await connection.send(message)
                await asyncio.sleep(_SEND_PERIOD)

    async def _receive(self, connection: ServerConnection) -> None:
        async for message in connection:
            try:
                match json.loads(message) if isinstance(message, str) else None:
                    case {"control": "upload", "value": {"name": str(name), "size": int(size)}}:
                        await self._receive_song(connection, name, size)
                    case {"control": str(control), "value": value} if control != "upload":
                        self.requests.put_nowait((control, value))
            except RobotDancerError as error:
                await connection.send(json.dumps({"refused": str(error)}))
            except (ValueError, RecursionError, queue.Full):
                continue

    async def _receive_song(self, connection: ServerConnection, name: str, size: int) -> None:
        if not self.takes_songs:
            raise RobotDancerError("this show's sound comes from another process, or from a bag")
        upload = Upload(Path(self._folder.name), name, size)
        try:
            await connection.send(json.dumps({"upload": True}))
            complete = False
            while not complete:
                if isinstance(data := await connection.recv(), bytes):
                    complete = upload.add(data)
                    await connection.send(json.dumps({"upload": not complete}))
            self.requests.put_nowait(("upload", upload.song))
        except BaseException:
            upload.discard()
            raise

    def close(self) -> None:
        """Remove the songs."""
        self._folder.cleanup()
