"""A performance as video: the simulated robot, its partner, the song and the voice."""

import math
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import fmean

import numpy as np
from PIL import ImageDraw

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.dance.ending import STANDING
from robot_dancer.dance.timeline import Timeline
from robot_dancer.errors import RobotDancerError
from robot_dancer.events import Event
from robot_dancer.files import read_body
from robot_dancer.files.ffmpeg import write_video
from robot_dancer.files.motion.performance import WHOLE, with_lead_in
from robot_dancer.files.sound.writing import SoundWriter
from robot_dancer.harmony import Chord, Key
from robot_dancer.pictures.stage import ACCENT, DIM, INK, Stage, font
from robot_dancer.robot import TorsoPose, Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.routine.place import Place
from robot_dancer.simulation.simulator import Simulator
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector
from robot_dancer.song import Note
from robot_dancer.song.voice import LEVEL, Voice

FRAME_RATE = 25

_VOICE_TO_SONG = 0.7
"""The voice's amplitude over the song's: heard, but not on top."""
_FLASH = 0.15
"""Seconds for which a beat's dot is large."""
_TEMPO_SECONDS = 4
"""For how long the tempo that is shown is averaged, since no two beats are quite as long."""
_LONGEST_NAME = 40
"""Characters of a move's name that fit beside the tempo."""


class _Soundtrack:
    """Writes the song with the voice at a level that follows it."""

    def __init__(self, path: Path, first: AudioBlock, span: tuple[float, float]) -> None:
        self.file = SoundWriter(path, first.rate, min(2, first.channels), ("W64", "FLOAT"))
        self.voice, self._power = Voice(first.rate), 0.0
        self._span = span
        self._add_silence(first.time - span[0])

    def add(self, block: AudioBlock) -> None:
        song = np.nan_to_num(block.samples.reshape(-1, block.channels)).clip(-1, 1)
        song = song if block.channels <= 2 else song.mean(axis=1, keepdims=True).repeat(2, axis=1)
        before = self._power
        self._power += (float(song.var()) - before) * min(1, (block.end - block.time) / 1.5)
        gain = np.sqrt(np.linspace(before, self._power, len(song))) * _VOICE_TO_SONG / LEVEL
        mix = 0.8 * (song + (gain * self.voice.render(block.time, len(song)))[:, None])
        first, last = ((np.array(self._span) - block.time) * block.rate).clip(0, len(mix)).round()
        self.file.write(np.tanh(mix[int(first) : int(last)]))

    def _add_silence(self, seconds: float) -> None:
        self.file.write(np.zeros((round(max(0, seconds) * self.voice.rate), self.file.channels)))

    def close(self, silence: float) -> None:
        self._add_silence(silence)
        self.file.close()


class _Film:
    """The robot dances from `origin`, in seconds, and is seen from `start`."""

    def __init__(
        self, size: tuple[int, int], origin: float, start: float, *, for_two: bool
    ) -> None:
        (self._width, self._height), body = size, read_body()
        self._stage, self.robot = Stage(body, *size, for_two=for_two), Simulator(body, origin)
        self._start, self.fell_at = start, math.inf
        self._queues: dict[type, deque[tuple[float, Event]]] = {
            kind: deque(maxlen=4000) for kind in (Beat, Chord, Place, SkeletonFrame)
        }
        self._selector, self._timeline = DancerSelector(), Timeline()
        self._periods: deque[float] = deque(maxlen=_TEMPO_SECONDS * FRAME_RATE)
        self._frames = math.ceil((origin - start) * FRAME_RATE)

    def note(self, event: Event) -> None:
        if isinstance(event, Trajectory):
            self.robot.follow(event)
            self._timeline.follow(event)
        elif isinstance(event, Chord):
            self._queues[Chord].append((event.decided_at, event))
        elif isinstance(event, Beat | Place) or (
            isinstance(event, SkeletonFrame) and self._selector.accepts(event)
        ):
            self._queues[type(event)].append((event.time, event))

    def _latest(self, kind: type, time: float, lasts: float) -> Event | None:
        queue = self._queues[kind]
        while len(queue) > 1 and queue[1][0] <= time + TICK:
            queue.popleft()
        return queue[0][1] if queue and time - lasts < queue[0][0] <= time + TICK else None

    @property
    def end(self) -> float:
        """When the robot's plan runs out."""
        return self.robot.follower.end

    def until(self, end: float) -> Iterator[bytes]:
        """Yield the frames before `end`."""
        while (time := self._start + self._frames / FRAME_RATE) < end:
            self._frames += 1
            self.robot.advance_to(time)
            if self.robot.fallen:
                self.fell_at = min(self.fell_at, time)
            if time < self._start:
                continue
            partner = self._latest(SkeletonFrame, time, math.inf)
            picture = self._stage.draw(
                self.robot.frames, partner if isinstance(partner, SkeletonFrame) else None
            )
            self._caption(ImageDraw.Draw(picture), time)
            yield picture.tobytes()

    def _caption(self, page: ImageDraw.ImageDraw, time: float) -> None:
        unit = self._height / 36
        small, large = font(round(1.4 * unit)), font(round(2.8 * unit))
        if (move := self._timeline.at(time + TICK)) != STANDING:
            name, medium = move[:_LONGEST_NAME], font(round(1.8 * unit))
            left = self._width - 1.5 * unit - page.textlength(name, medium)
            page.text((left, 32.6 * unit), name, INK, medium)
        if isinstance(chord := self._latest(Chord, time, 1.0), Chord) and chord.harmony.tones:
            name = chord.harmony.label.replace(":maj", "").replace(":min", "m")
            page.text((1.5 * unit, unit), name, INK, large)
            if chord.key_mode:
                page.text(
                    (1.5 * unit, 4.4 * unit),
                    f"in {Key(chord.key_tonic, chord.key_mode).label}",
                    DIM,
                    small,
                )
        if isinstance(place := self._latest(Place, time, 1.5), Place) and place.song:
            where = f"{place.section}, bar {place.bar}"
            left = self._width - 1.5 * unit - page.textlength(where, small)
            page.text((left, 1.5 * unit), where, DIM, small)
        if isinstance(beat := self._latest(Beat, time, 1.5), Beat):
            self._periods.append(beat.period)
            page.text((1.5 * unit, 31.3 * unit), f"{60 / fmean(self._periods):.0f} BPM", DIM, small)
            for dot in range(beat.beats_per_bar or 1):
                now = dot + 1 == (beat.bar_position or 1)
                radius = unit * (0.4 + 0.25 * (now and time - beat.time < _FLASH))
                x, y = (2 + 1.6 * dot) * unit, 34 * unit
                page.ellipse(
                    (x - radius, y - radius, x + radius, y + radius), ACCENT if now else DIM
                )


def write_film(
    path: Path,
    events: Iterable[Event],
    *,
    for_two: bool = False,
    locate: Callable[[TorsoPose], object] | None = None,
    span: tuple[float, float] = WHOLE,
) -> None:
    """Write .mp4, or a small silent .gif. It goes on past the sound until the robot stands.

    `locate` is told where the robot is, for a choreographer that is still making the events.
    Only the seconds of `span` are seen and heard, though the robot dances all that comes before.
    If the robot falls, the film is kept and an error gives the time.
    """
    size = (480, 270) if path.suffix.lower() == ".gif" else (960, 540)
    origin, events = with_lead_in(events)
    start, stop = max(origin, span[0]), span[1]
    film = _Film(size, origin, start, for_two=for_two)

    def frames(sound: Path) -> Iterator[bytes]:
        track: _Soundtrack | None = None
        end = 0.0
        for event in events:
            film.note(event)
            if isinstance(event, AudioBlock):
                if not track:
                    track = _Soundtrack(sound, event, (start, stop))
                    opened.callback(track.file.close)
                end = event.end
                track.add(event)
                if end >= stop:
                    break
                yield from film.until(event.time)
                if locate:
                    locate(film.robot.torso_pose)
            elif isinstance(event, Note) and track:
                track.voice.sing(event)
        yield from film.until(min(max(end, film.end), stop))
        if track:
            track.close(min(film.end, stop) - end)

    with tempfile.TemporaryDirectory() as folder, ExitStack() as opened:
        sound = Path(folder, "sound.w64")
        write_video(path, frames(sound), size, FRAME_RATE, sound)
    if film.fell_at < math.inf:
        raise RobotDancerError(
            f"{path}: is written, but the robot fell at {film.fell_at:.1f} s; "
            "change the move there, or set choreographer.footwork=never"
        )
