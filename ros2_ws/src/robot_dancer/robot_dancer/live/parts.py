"""The sources and sinks of a show without ROS: what the nodes of the same names do."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.devices.players import SongPlayer, TakePlayer
from robot_dancer.errors import RobotDancerError
from robot_dancer.events import Event
from robot_dancer.files import read_body, read_skeleton
from robot_dancer.robot import Trajectory
from robot_dancer.settings import Settings
from robot_dancer.simulation.simulator import Simulator
from robot_dancer.synthetic import make_dancer, make_song
from robot_dancer.viewer.page import ERROR, OK, WARN

_TOO_OLD = 1.0
"""Captures more seconds old than this piled up while something else was loading."""
_LATENCY_SLEW = 0.02
"""Seconds a second at which a new latency takes hold, since a leap would jolt the robot."""


class Part:
    """Does nothing; each part does some of this. Times are those of `time.monotonic`."""

    def capture(self, now: float, song_start: float) -> Iterable[Event]:
        """Return what a source has for the graph by now."""
        return ()

    def take(self, event: Event) -> None:
        """Take one of the graph's events."""

    def status(self) -> tuple[int, str]:
        """Return a level and a message, as on /diagnostics."""
        return OK, "running"

    def readings(self) -> Mapping[str, object]:
        """Return what the page shows of this part."""
        return {}

    def summary(self) -> Mapping[str, object]:
        """Return this part's lines for the end of the show."""
        return {}

    def close(self) -> None:
        """Release any device or file."""


class AudioFilePart(Part):
    """`audio_file`."""

    def __init__(self, settings: Settings) -> None:
        self.player = SongPlayer(settings.audio_file)

    def capture(self, now: float, song_start: float) -> Iterable[Event]:
        """Begin the song at the first call."""
        if math.isinf(self.player.start):
            self.player.begin(now)
        return self.player.due(now)

    def status(self) -> tuple[int, str]:
        """Say if it is not heard."""
        return OK, self.player.unheard or "running"

    def summary(self) -> Mapping[str, object]:
        """Say how much was played."""
        return {"Played": f"{self.player.played:.1f} s"}

    def close(self) -> None:
        """Stop the sound."""
        self.player.close()


class MicrophonePart(Part):
    """`microphone`."""

    def __init__(self, settings: Settings) -> None:
        from robot_dancer.devices.microphone import Microphone

        self._microphone = Microphone(settings.microphone)

    def capture(self, now: float, song_start: float) -> Iterable[Event]:
        """Return the fresh blocks."""
        return [block for block in self._microphone.read() if now - block.time < _TOO_OLD]

    def status(self) -> tuple[int, str]:
        """Say if the device is lost."""
        return (ERROR, trouble) if (trouble := self._microphone.trouble) else super().status()

    def close(self) -> None:
        """Release the device."""
        self._microphone.close()


class SkeletonFilePart(Part):
    """`skeleton_file`."""

    def __init__(self, settings: Settings) -> None:
        own = settings.skeleton_file
        take = read_skeleton(Path(own.path), own) if own.path else make_dancer(make_song().beats)
        self._player, self._follows_audio = TakePlayer(own.rate), own.follow_audio
        self._player.waiting.extend(take.frames())

    def capture(self, now: float, song_start: float) -> Iterable[Event]:
        """Return the frames that are due."""
        self._player.start = song_start if self._follows_audio else min(self._player.start, now)
        return self._player.due(now)


class CameraPart(Part):
    """`camera`."""

    def __init__(self, settings: Settings) -> None:
        from robot_dancer.devices.camera import Camera

        self.camera, self._follows_audio = Camera(settings.camera), settings.camera.follow_audio

    def capture(self, now: float, song_start: float) -> Iterable[Event]:
        """Return the fresh skeletons."""
        if self._follows_audio:
            self.camera.play_from(song_start)
        return [frame for frame in self.camera.read() if now - frame.time < _TOO_OLD]

    def status(self) -> tuple[int, str]:
        """Say if the camera is lost, or sees nobody."""
        from robot_dancer.devices.camera.capture import NOBODY_IN_VIEW

        if self.camera.trouble:
            return ERROR, self.camera.trouble
        return (WARN, NOBODY_IN_VIEW) if self.camera.nobody_in_view else super().status()

    def close(self) -> None:
        """Release the camera."""
        self.camera.close()


class SimulatorPart(Part):
    """`simulator`.

    Attributes:
        latency: The one that has been asked for.
    """

    def __init__(self, settings: Settings) -> None:
        self.latency, self._stopped = settings.simulator.latency, False
        self.robot = Simulator(read_body(), time.monotonic(), self.latency)

    def take(self, event: Event) -> None:
        """Follow trajectories."""
        if isinstance(event, Trajectory) and not self._stopped:
            self.robot.follow(event)

    def advance_to(self, now: float) -> None:
        """Run the physics."""
        robot, before = self.robot, self.robot.time
        robot.advance_to(now)
        most = _LATENCY_SLEW * min(robot.time - before, 0.1)
        robot.latency += float(np.clip(self.latency - robot.latency, -most, most))

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        self._stopped = True
        self.robot.follower.abandon()

    def resume(self) -> None:
        """Take trajectories again."""
        self._stopped = False

    def status(self) -> tuple[int, str]:
        """Say if it has fallen or was stopped."""
        if self.robot.fallen:
            return ERROR, "the simulated robot has fallen; start again"
        stopped = (WARN, "was told to stop. Press Resume to dance again")
        return stopped if self._stopped else super().status()

    def readings(self) -> Mapping[str, object]:
        """Give the latency."""
        return {"latency": self.latency}

    def summary(self) -> Mapping[str, object]:
        """Say how the robot fared."""
        return {"Robot": "fallen" if self.robot.fallen else "upright"}


class RecorderPart(Part):
    """`recorder`. Its bag holds the events' topics, stamped by the system's clock.

    Attributes:
        robot: What to draw in the bag.
    """

    robot: Simulator | None = None

    def __init__(self, settings: Settings) -> None:
        from robot_dancer.messages.performance import EventBag

        self._path, self._stored, self._trouble = Path(settings.recorder.path), 0, ""
        self._bag = EventBag(self._path, origin=round(time.time() - time.monotonic()))

    def take(self, event: Event) -> None:
        """Store an event. If the disk fails, the bag stays whole and the show goes on."""
        try:
            if not self._trouble:
                now = time.monotonic()
                self._bag.write(event, now)
                self._stored += 1
                if isinstance(event, AudioBlock) and self.robot:
                    self._bag.draw_robot(now, self.robot.pose, self.robot.torso)
        except RobotDancerError as error:
            self._trouble = f"the recording is incomplete: {error}"

    def status(self) -> tuple[int, str]:
        """Say if it has stopped."""
        return (ERROR, self._trouble) if self._trouble else super().status()

    def summary(self) -> Mapping[str, object]:
        """Say where the bag is."""
        return {"Bag": f"{self._path}, {self._stored} events"}

    def close(self) -> None:
        """Finish the bag, and raise if it had to stop early."""
        self._bag.close()
        if self._trouble:
            raise RobotDancerError(self._trouble)


PARTS: dict[str, Callable[[Settings], Part]] = {
    "audio_file": AudioFilePart,
    "microphone": MicrophonePart,
    "skeleton_file": SkeletonFilePart,
    "camera": CameraPart,
    "simulator": SimulatorPart,
    "recorder": RecorderPart,
}
"""By the name of the node."""
