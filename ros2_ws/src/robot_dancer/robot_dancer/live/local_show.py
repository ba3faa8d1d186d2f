"""The live show on the chain alone, for where there is no ROS."""

import dataclasses
import gc
import logging
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path

from robot_dancer import routes
from robot_dancer.arrays import Ints
from robot_dancer.audio import AudioBlock
from robot_dancer.chain.graph import Chain
from robot_dancer.chain.summary import Summary, format_summary
from robot_dancer.chain.warm_up import warm_up
from robot_dancer.devices.voices import Voice, open_voice
from robot_dancer.errors import RobotDancerError
from robot_dancer.events import Event
from robot_dancer.files import read_body, read_lyrics
from robot_dancer.live.parts import (
    PARTS,
    AudioFilePart,
    CameraPart,
    Part,
    RecorderPart,
    SimulatorPart,
)
from robot_dancer.settings import Settings
from robot_dancer.song import Note
from robot_dancer.viewer.controls import ParameterChange
from robot_dancer.viewer.page import FRAME_PERIOD, OK, WARN, Viewer

_POLL = 0.01
"""Seconds between turns of the loop: a quarter of a block of sound."""
_STATUS_PERIOD = 0.25
_LONGEST_TURN = 0.2
"""Seconds of listening after which the page is served, even on a machine that is behind."""

_log = logging.getLogger(__name__)


class LocalShow:
    """Runs the routing table's processors, with sources, the simulator and the page, in one loop.

    Attributes:
        viewer: The page, if the show has one.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings, self._chain, self._summary = settings, Chain(settings, ()), Summary()
        self._parts: dict[str, Part] = {}
        self._voice: Voice | None = None
        self._lyrics: list[str] = []
        self._troubles: dict[str, str] = {}
        self.viewer: Viewer | None = None

    def start(self, name: str, settings: Settings) -> None:
        """Start what a node of that name does."""
        if values := dataclasses.asdict(settings.section(name)):
            self._settings = self._settings.changed(name, **values)
        if name == "viewer":
            self.viewer = Viewer(read_body(), settings.viewer.port)
        elif name in PARTS:
            self._parts[name] = part = PARTS[name](settings)
            if isinstance(part, AudioFilePart) and part.player.unheard:
                _log.warning(part.player.unheard)
            elif isinstance(part, RecorderPart):
                part.robot = self._robot.robot
        elif routes.NODES[name].factory:
            warm_up(name, settings.section(name))
            self._chain.add(name, settings)
        elif routes.NODES[name].role != "observer":
            raise RobotDancerError(f"{name} needs ROS 2; give a video, a BVH or an npz file")
        if name == "singer":
            self._voice = open_voice(settings.singer, time.monotonic, _log.warning)
            if settings.singer.lyrics:
                self._lyrics = [each.text for each in read_lyrics(Path(settings.singer.lyrics))]

    def stop(self, name: str) -> None:
        """Stop what `start` started."""
        if name in self._parts:
            self._parts.pop(name).close()
        elif name in self._chain.processors:
            self._chain.remove(name)
        if name == "singer" and self._voice:
            self._voice.close()

    def sound_has_ended(self) -> bool:
        """Tell whether the song has run out."""
        song = self._parts.get("audio_file")
        return isinstance(song, AudioFilePart) and song.player.finished(time.monotonic())

    def picture(self) -> Ints | None:
        """Return the camera's newest picture, if there is one."""
        part = self._parts.get("camera")
        return part.camera.picture() if isinstance(part, CameraPart) else None

    def run(self, done: Callable[[], bool]) -> None:
        """Run until `done`, Ctrl-C or bad input."""
        gc.freeze()  # a full collection over all that numba has loaded would stall the show
        drawn_at = reported_at = -math.inf
        steps: deque[list[Event]] = deque(maxlen=routes.STREAM_DEPTH)
        try:
            while not done() or steps:
                now = time.monotonic()
                steps += self._captures(now)
                while steps and time.monotonic() < now + _LONGEST_TURN:
                    for event in self._chain.step(steps.popleft()):
                        self._deliver(event)
                self._robot.advance_to(now)
                self._chain.step([self._robot.robot.torso_pose])
                if now - reported_at > _STATUS_PERIOD:
                    reported_at = now
                    self._report()
                if self.viewer and now - drawn_at > FRAME_PERIOD:
                    drawn_at = now
                    self._serve_page(self.viewer)
                time.sleep(0 if steps else _POLL)
        except KeyboardInterrupt:
            pass
        finally:
            gc.unfreeze()

    @property
    def _robot(self) -> SimulatorPart:
        robot = self._parts["simulator"]
        assert isinstance(robot, SimulatorPart)
        return robot

    def _captures(self, now: float) -> Iterator[list[Event]]:
        """Yield a step for each block, as for a file, with the skeletons in the first."""
        song = self._parts.get("audio_file")
        start = song.player.start if isinstance(song, AudioFilePart) else math.inf
        captures = [each for part in self._parts.values() for each in part.capture(now, start)]
        steps: list[list[Event]] = [[each] for each in captures if isinstance(each, AudioBlock)]
        steps = steps or [[]]
        steps[0] += (each for each in captures if not isinstance(each, AudioBlock))
        yield from filter(None, steps)

    def _deliver(self, event: Event) -> None:
        self._summary.add(event)
        for part in self._parts.values():
            part.take(event)
        if self._voice and isinstance(event, Note):
            self._voice.sing(event)
        if self.viewer:
            self.viewer.show(event)

    def _statuses(self) -> Iterator[tuple[str, int, str, Mapping[str, object]]]:
        for name, part in self._parts.items():
            yield name, *part.status(), part.readings()
        for name, processor in self._chain.processors.items():
            readings, trouble = dataclasses.asdict(self._settings.section(name)), ""
            if name == "choreographer":
                readings["move"], trouble = processor.worker.move, processor.worker.director.trouble
            elif name == "singer":
                sung = self._lyrics and processor.worker.phrase >= 0
                readings["lyrics"] = self._lyrics[processor.worker.phrase] if sung else ""
            yield name, WARN if trouble else OK, trouble or "running", readings

    def _report(self) -> None:
        """Show each status on the page, and say new trouble on the terminal."""
        for name, level, message, readings in self._statuses():
            if level != OK and self._troubles.get(name) != message:
                _log.warning("%s: %s", name, message)
            self._troubles[name] = message
            if self.viewer:
                self.viewer.show_status(name, level, message, readings)

    def _serve_page(self, viewer: Viewer) -> None:
        for command in viewer.commands():
            if isinstance(command, ParameterChange):
                self._adjust(command)
            else:
                (self._robot.stop if command == "stop" else self._robot.resume)()
        viewer.show_robot(self._robot.robot.pose, self._robot.robot.torso)
        viewer.refresh()

    def _adjust(self, change: ParameterChange) -> None:
        settings = self._settings = self._settings.changed(
            change.node, **{change.name: change.value}
        )
        if processor := self._chain.processors.get(change.node):
            processor.adjust(settings.section(change.node))
        self._robot.latency = settings.simulator.latency
        if self._voice:
            self._voice.latency = settings.singer.latency

    def summary(self) -> str:
        """Say what was heard and done, a line each."""
        parts = [part.summary() for part in self._parts.values()]
        return format_summary([*parts, *map(self._summary.lines, routes.TOPICS)])

    def close(self) -> None:
        """Release every device and file, even if one fails."""
        with ExitStack() as cleanup:
            for each in (*self._parts.values(), self._voice, self.viewer):
                if each:
                    cleanup.callback(each.close)
