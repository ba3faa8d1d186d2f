"""Play a song or a take in real time, as a microphone or a camera would have given it."""

import dataclasses
import math
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.devices.speaker import Speaker
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.sound.audio import STANDARD_INPUT, AudioFile
from robot_dancer.settings import AudioFileSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.synthetic import make_song

BUILT_IN_SONG = "the built-in song"


class SongPlayer:
    """Gives each block when a microphone would have finished capturing it.

    Attributes:
        name: The song's, for people.
        unheard: Why the song will not come out of the speakers, if it was meant to.
        start: The time of the first sample; infinite until `begin`.
        played: Seconds given so far.

    Raises:
        RobotDancerError: If the file cannot be read.
    """

    def __init__(self, settings: AudioFileSettings) -> None:
        self._settings, self._blocks = settings, self._read(settings)
        first = next(self._blocks)
        self._next: AudioBlock | None = first
        self.name = Path(settings.path).name.encode(errors="replace").decode() or BUILT_IN_SONG
        self.unheard, self.start, self.played = "", math.inf, 0.0
        self._speaker = self._open_speaker(first) if settings.play else None

    @staticmethod
    def _read(settings: AudioFileSettings) -> Iterator[AudioBlock]:
        if settings.path:
            with AudioFile(Path(settings.path)) as file:
                yield from file.blocks()
        else:
            yield from make_song().blocks()

    def _open_speaker(self, first: AudioBlock) -> Speaker | None:
        try:
            if Path(self._settings.path) == STANDARD_INPUT or self._settings.rate != 1:
                raise RobotDancerError("only a file at its own speed can be played")
            return Speaker(first.rate, first.channels)
        except RobotDancerError as error:
            self.unheard = f"the song will not be heard: {error}"
            return None

    def begin(self, now: float) -> None:
        """Start the song as soon as the speakers can."""
        self.start = now + (self._speaker.play(self._read(self._settings)) if self._speaker else 0)

    def due(self, now: float) -> Iterator[AudioBlock]:
        """Yield the blocks that are complete by now, stamped from `start`."""
        while (block := self._next) and block.end <= (now - self.start) * self._settings.rate:
            self._next, self.played = None, block.end
            yield dataclasses.replace(block, time=self.start + block.time)
            if not 0 < self._settings.seconds <= self.played + 1e-6:
                self._next = next(self._blocks, None)

    def finished(self, now: float) -> bool:
        """Tell whether the sound has run out, and the wait after it too."""
        end = self.start + self.played / self._settings.rate + self._settings.linger
        return self._next is None and now > end

    def close(self) -> None:
        """Stop the sound."""
        if self._speaker:
            self._speaker.close()


class TakePlayer:
    """Gives each skeleton at its time.

    Attributes:
        start: The time of the take's zero; infinite until it is known.
        waiting: Frames not yet due, in order.
    """

    def __init__(self, rate: float = 1.0) -> None:
        self._rate, self.start = rate, math.inf
        self.waiting: deque[SkeletonFrame] = deque()

    def elapsed(self, now: float) -> float:
        """Return how many seconds of the take have been played."""
        return (now - self.start) * self._rate

    def due(self, now: float) -> Iterator[SkeletonFrame]:
        """Yield the frames that are due by now, stamped from `start`."""
        while self.waiting and self.waiting[0].time <= self.elapsed(now):
            frame = self.waiting.popleft()
            yield dataclasses.replace(frame, time=self.start + frame.time)
