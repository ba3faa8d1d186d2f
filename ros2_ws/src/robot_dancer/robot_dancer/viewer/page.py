"""What the page shows, and what its users ask for."""

import io
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from PIL import Image

from robot_dancer.arrays import Floats, Ints
from robot_dancer.diagnostics import ERROR, STALE
from robot_dancer.errors import RobotDancerError
from robot_dancer.events import Event
from robot_dancer.robot import Body
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector
from robot_dancer.viewer.channel import Channel
from robot_dancer.viewer.controls import Controls, ParameterChange
from robot_dancer.viewer.readout import Readout
from robot_dancer.viewer.scene import Scene
from robot_dancer.viewer.server import PageServer
from robot_dancer.viewer.uploads import MAX_MEGABYTES

FRAME_PERIOD = 1 / 30
"""Seconds between calls of `refresh`."""

_SLOW_PERIOD = 0.25
"""Seconds between redraws of the plots and the status, which nobody reads faster."""
_FRAMES_TO_A_PICTURE = 2
"""Drawing and packing a camera's picture is the page's largest cost."""
_STALE_AFTER = 3.0
"""Seconds without news, where there should be some each second, after which a thing is gone."""
_MOST_NODES, _LONGEST_TEXT = 60, 300
_CAPTIONS = {"audio_file": "song", "choreographer": "move", "singer": "lyrics"}
_SOURCE_CONTROLS = ("upload", "song", "microphone", "camera")


def _jpeg(pixels: Ints) -> bytes:
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=80)
    return file.getvalue()


class Viewer:
    """Serves the page on 127.0.0.1 until it is closed. All that it is given is shown as text.

    Attributes:
        url: The page's address, with this run's token. Whoever has it may move the robot.
        origin: The address without the token, which is safe to publish and to record.
        source_requests: (control, value) for each song, microphone or camera asked for.
    """

    def __init__(self, body: Body, port: int) -> None:
        self._channel = Channel()
        self._server = PageServer(port, self._channel.serve)
        self.url, self.origin = self._server.url, self._server.origin
        self.source_requests: deque[tuple[str, Any]] = deque(maxlen=16)
        self._scene, self._readout = Scene(self._server.viser, body), Readout()
        self._controls, self._selector = Controls(), DancerSelector()
        self._dancer: SkeletonFrame | None = None
        self._statuses: dict[str, tuple[int, str, float]] = {}
        self._captions: dict[str, str] = {}
        self._picture: Callable[[], Ints | None] = lambda: None
        self._frames = 0
        self._seen_at = self._drawn_at = self._heard_at = self._heard_until = -math.inf

    @property
    def watched(self) -> bool:
        """Whether any browser has the page open."""
        return self._channel.browsers > 0

    def show(self, event: Event) -> None:
        """Take an event of any kind."""
        if not isinstance(event, SkeletonFrame):
            self._readout.add(event)
        elif self._selector.accepts(event):
            self._dancer, self._seen_at = event, time.monotonic()

    def show_robot(self, pose: Floats, torso: Floats | None = None) -> None:
        """Draw a pose on its feet, or else with the torso at (x, y, z, qw, qx, qy, qz)."""
        if self.watched:
            self._scene.show_robot(pose, torso)

    def show_status(
        self, node: str, level: int, message: str, readings: Mapping[str, object]
    ) -> None:
        """Take what a node says of itself, which it must say again every second."""
        if node in self._statuses or len(self._statuses) < _MOST_NODES:
            self._statuses[node] = (min(level, STALE), message[:_LONGEST_TEXT], time.monotonic())
            self._controls.note(node, readings)
            if caption := _CAPTIONS.get(node):
                self._captions[caption] = str(readings.get(caption, ""))[:_LONGEST_TEXT]

    def forget(self, node: str) -> None:
        """Drop a node that was stopped on purpose."""
        self._statuses.pop(node, None)
        self._captions.pop(_CAPTIONS.get(node, ""), None)

    def show_sources(
        self, sources: Mapping[str, object], picture: Callable[[], Ints | None]
    ) -> None:
        """Offer the choice of songs, the microphone and the camera, and say what is chosen.

        Args:
            sources: `songs` (names), `song` (an index), `microphone` and `camera` (on or off).
            picture: Gives the camera's RGB picture [height, width, 3], if there is one.
        """
        self._channel.takes_songs, self._picture = True, picture
        self._channel.send("sources", {**sources, "megabytes": MAX_MEGABYTES})

    def notify(self, text: str, level: int = ERROR) -> None:
        """Put a line at the top of the page; an empty one removes it."""
        self._channel.send("notice", {"text": text, "level": level, "at": time.time()})

    def commands(self) -> Iterator[str | ParameterChange]:
        """Yield what users have asked of the nodes: `stop`, `resume` or a parameter's change."""
        while not self._channel.requests.empty():
            control, value = self._channel.requests.get()
            try:
                if control in _SOURCE_CONTROLS:
                    self.source_requests.append((control, value))
                elif control in ("stop", "resume"):
                    yield control
                elif change := self._controls.change(control, value):
                    yield change
            except RobotDancerError as error:
                self.notify(str(error))

    def refresh(self) -> None:
        """Send what has changed. Call it every FRAME_PERIOD."""
        now, send = time.monotonic(), self._channel.send
        if self._readout.now != self._heard_until:
            self._heard_until, self._heard_at = self._readout.now, now
        elif now - self._heard_at > _STALE_AFTER:
            self._readout.clear()
        beat = self._readout.beat()
        if not self.watched:
            return
        send("beat", beat)
        send("place", self._readout.place())
        send("chord", self._readout.chord())
        send("captions", self._captions if beat else self._captions | {"move": ""})
        if self._dancer:
            self._scene.show_dancer(self._dancer)
            self._dancer = None
        self._frames += 1
        if self._frames % _FRAMES_TO_A_PICTURE == 0:
            pixels = self._picture()
            self._channel.send_picture("camera", b"" if pixels is None else _jpeg(pixels))
        if now - self._drawn_at > _SLOW_PERIOD:
            self._drawn_at = now
            self._refresh_slowly(now - _STALE_AFTER)

    def _refresh_slowly(self, overdue: float) -> None:
        if self._seen_at < overdue:
            self._scene.hide_dancer()
        for sense, plot in self._readout.plots.items():
            self._channel.send_picture(sense, _jpeg(plot.picture(self._readout.now)))
        rows = [
            (level, node, message) if last > overdue else (STALE, node, "has stopped reporting")
            for node, (level, message, last) in self._statuses.items()
        ]
        self._channel.send("status", sorted(rows, key=lambda row: (-row[0], row[1])))
        self._channel.send("controls", self._controls.shown)

    def close(self) -> None:
        """Stop serving, and remove uploaded songs."""
        self._server.close()
        self._channel.close()
