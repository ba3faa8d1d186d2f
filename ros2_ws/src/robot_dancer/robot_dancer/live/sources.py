"""Change the song, the microphone and the camera from the page, with or without ROS."""

import dataclasses
import math
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from robot_dancer import routes
from robot_dancer.arrays import Ints
from robot_dancer.devices.players import BUILT_IN_SONG
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import AudioFile
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer.viewer.page import OK, Viewer
from robot_dancer.viewer.uploads import Song

_UPLOADS_KEPT = 5
_TIME_TO_RELOAD = 3.0
"""Seconds after the page was last open for which the show waits for it to come back."""


class NodeHost(Protocol):
    """Where the nodes run: on a ROS executor, or in a plain loop."""

    def start(self, name: str, settings: Settings) -> None:
        """Start a node, or raise."""

    def stop(self, name: str) -> None:
        """Stop a node."""

    def sound_has_ended(self) -> bool:
        """Tell whether the source of sound has run out."""

    def picture(self) -> Ints | None:
        """Return the camera's newest picture, if there is one."""


class SourceSwitcher:
    """Works out the show that the page asks for, and restarts only the nodes that it changes.

    Args:
        config: The show that is running.
        settings: What it was arranged from.
    """

    def __init__(
        self, host: NodeHost, viewer: Viewer, config: ShowConfig, settings: Settings
    ) -> None:
        self._host, self._viewer, self._config, self._settings = host, viewer, config, settings
        self._songs = [Song(BUILT_IN_SONG, "built-in")]
        if config.audio != "built-in":
            name = Path(config.audio).name.encode(errors="replace").decode()
            self._songs.append(Song(name, config.audio))
        self._given = len(self._songs)
        self._song, on_camera = self._songs[-1], routes.names_camera(config.skeleton)
        webcam = settings.camera.source if routes.names_camera(settings.camera.source) else "camera"
        self._camera = config.skeleton if on_camera else webcam
        self._takes = {"built-in": "built-in"} | (
            {} if on_camera else {config.audio: config.skeleton}
        )
        self._watched_at = -math.inf
        self._show_choices()

    def poll(self) -> bool:
        """Act on the page's requests. Tell whether the song is over and the page is not open."""
        while self._viewer.source_requests:
            try:
                self._act(*self._viewer.source_requests.popleft())
                self._viewer.notify("")
            except RobotDancerError as error:
                self._viewer.notify(str(error))
            self._show_choices()
        if self._viewer.watched:
            self._watched_at = time.monotonic()
        unwatched = time.monotonic() - self._watched_at > _TIME_TO_RELOAD
        return self._host.sound_has_ended() and (unwatched or self._settings.audio_file.seconds > 0)

    def _show_choices(self) -> None:
        self._viewer.show_sources(
            {
                "songs": [song.name for song in self._songs],
                "song": self._songs.index(self._song),
                "microphone": self._config.audio == "mic",
                "camera": self._config.skeleton == self._camera,
            },
            self._host.picture,
        )

    def _act(self, control: str, value: Any) -> None:
        camera = self._config.skeleton == self._camera
        match control, value:
            case "upload", Song():
                self._keep(value)
                self._play(value, camera=camera)
            case "song", int() if 0 <= value < len(self._songs):
                self._play(self._songs[value], camera=camera)
            case "microphone", True:
                self._switch("mic", camera=camera)
            case "microphone", False:
                self._play(self._song, camera=camera)
            case "camera", bool():
                self._viewer.notify("Starting the camera" if value else "", OK)
                self._switch(self._config.audio, camera=value)

    def _keep(self, song: Song) -> None:
        try:
            with AudioFile(Path(song.path)) as file:
                next(file.blocks())
        except RobotDancerError as error:
            Path(song.path).unlink()
            raise RobotDancerError(str(error).replace(song.path, song.name)) from None
        self._songs.append(song)
        if len(uploads := self._songs[self._given :]) > _UPLOADS_KEPT:
            self._songs.remove(oldest := next(each for each in uploads if each != self._song))
            with suppress(OSError):
                Path(oldest.path).unlink()

    def _play(self, song: Song, *, camera: bool) -> None:
        self._switch(song.path, camera=camera, from_the_top=True)
        self._song = song

    def _switch(self, audio: str, *, camera: bool, from_the_top: bool = False) -> None:
        skeleton = self._camera if camera else self._takes.get(audio, "")
        config = dataclasses.replace(self._config, audio=audio, skeleton=skeleton)
        old_names, old = self._config.arrange(self._settings)
        names, settings = config.arrange(self._settings)
        changed = [
            name
            for name in names
            if name in old_names
            and (
                settings.section(name) != old.section(name)
                or (from_the_top and _is_in_step_with_the_song(name, settings))
            )
        ]
        for node, name, value in self._viewer.changes:
            settings = settings.changed(node, **{name: value})
        self._start_all([name for name in names if name not in old_names], settings)
        for name in (*changed, *(name for name in old_names if name not in names)):
            self._host.stop(name)
            self._viewer.forget(name)
        self._config = config
        for name in sorted(changed, key=lambda name: routes.NODES[name].role == "source"):
            self._host.start(name, settings)

    def _start_all(self, names: list[str], settings: Settings) -> None:
        """Start new nodes before any is stopped, so that a missing device changes nothing."""
        for count, name in enumerate(names):
            try:
                self._host.start(name, settings)
            except RobotDancerError:
                for started in names[:count]:
                    self._host.stop(started)
                raise


def _is_in_step_with_the_song(name: str, settings: Settings) -> bool:
    row, parameters = routes.NODES[name], dataclasses.asdict(settings.section(name))
    return any(
        route.topic == routes.SONG_START and route.exists(parameters)
        for route in row.takes + row.gives
    )
