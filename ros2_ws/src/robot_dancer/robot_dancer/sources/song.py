"""A sound file or routines' songs, played in real time as a microphone would have given it."""

import dataclasses
import math
from collections.abc import Generator, Iterator
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.chain.programme import Programme
from robot_dancer.devices.speaker import Speaker
from robot_dancer.diagnostics import OK
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.routines.sets import read_routines
from robot_dancer.files.sound.audio import LIVE_BLOCK, STANDARD_INPUT, AudioFile
from robot_dancer.robot.trajectory import TICK
from robot_dancer.routes import AUDIO, SONG_START, names_routines
from robot_dancer.routine.place import PLACE_PERIOD, Place
from robot_dancer.runtime.host import Host, Outgoing
from robot_dancer.runtime.part import Part
from robot_dancer.settings import AudioFileSettings
from robot_dancer.synthetic import make_song

_DISCOVERY_GRACE = 0.5
"""Seconds for the subscribers to meet the publisher too, once it has met them."""


def song_name(path: str) -> str:
    """Return what people call the song in a file, or else the built-in one."""
    return Path(path).name.encode(errors="replace").decode() or "the built-in song"


class SongSource(Part[AudioFileSettings]):
    """Gives each block when a microphone would have captured it, and the place in a routine."""

    period = LIVE_BLOCK / 4

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._programme: Programme | None = None
        if names_routines(self.settings.path):
            self._programme = Programme(read_routines(Path(self.settings.path)), self.settings.gap)
        self._blocks = self._read()
        first = next(self._blocks)
        self._count_in, self._place_due = -first.time, first.time
        self._next: AudioBlock | None = first
        self._begin_at = self._start = math.inf
        self._played = 0.0
        self._speaker = self._open_speaker(first) if self.settings.play else None
        self.status.readings["song"] = song_name(self.settings.path)

    def _read(self) -> Generator[AudioBlock, None, None]:
        if self._programme:
            yield from self._programme.blocks()
        elif self.settings.path:
            with AudioFile(Path(self.settings.path)) as file:
                yield from file.blocks()
        else:
            yield from make_song().blocks()

    def _open_speaker(self, first: AudioBlock) -> Speaker | None:
        try:
            if Path(self.settings.path) == STANDARD_INPUT or self.settings.rate != 1:
                raise RobotDancerError("only a file at its own speed can be played")
            return Speaker(first.rate, first.channels)
        except RobotDancerError as error:
            self.host.log(OK, f"the song will not be heard: {error}")
            return None

    def tick(self) -> Iterator[AudioBlock | Place | Outgoing]:
        """Begin once the show listens, and then give the blocks that are complete."""
        now, settings = self.host.now(), self.settings
        if math.isinf(self._start):
            yield from self._begin_when_heard(now)
        try:
            while (block := self._next) and block.end <= (now - self._start) * settings.rate:
                self._next, self._played = None, max(0.0, block.end)
                if self._programme and block.end > self._place_due:
                    place = self._programme.place_at(self._place_due)
                    self._place_due += PLACE_PERIOD
                    yield dataclasses.replace(place, time=self._start + place.time)
                yield dataclasses.replace(block, time=self._start + block.time)
                if not 0 < settings.seconds <= self._played + 1e-6:
                    self._next = next(self._blocks, None)
        except RobotDancerError as error:
            self.failure = error
        end = self._start + self._played / settings.rate + settings.linger
        self.finished = self._next is None and now > end
        if self._speaker:
            self.status.warn(self._speaker.trouble)

    def _begin_when_heard(self, now: float) -> Iterator[Outgoing]:
        host = self.host
        self.status.waiting_for = "" if host.has_clock else "/clock"
        heard = host.subscribers(AUDIO) >= self.settings.subscribers
        if heard and host.has_clock and not host.held:
            self._begin_at = min(self._begin_at, now + _DISCOVERY_GRACE)
        if now >= self._begin_at:
            delay = self._speaker.play(self._read()) if self._speaker else 0
            self._start = now + delay + self._count_in / self.settings.rate
            if self._programme:  # steps are planned on the robot's ticks, as in a film
                self._start = round(self._start / TICK) * TICK
            if self._speaker and host.uses_sim_time:
                self._speaker.follow(lambda: host.now() - self._start)
            yield Outgoing(SONG_START, host.codec.stamp(self._start))

    def summary(self) -> dict[str, object]:
        """Say how much was played."""
        return {"Played": f"{self._played:.1f} s"}

    def close(self) -> None:
        """Stop the sound, and release the file."""
        self._blocks.close()
        if self._speaker:
            self._speaker.close()
