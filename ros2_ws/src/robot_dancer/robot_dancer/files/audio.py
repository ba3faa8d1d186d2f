"""Sound files and WAV streams, read a block at a time."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import Self

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.block import check_format
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming
from robot_dancer.files.decoders import CorruptError, Decoder

STANDARD_INPUT = Path("-")
LIVE_BLOCK = 0.04
"""Seconds in a block of live sound: 25 messages a second."""
LONGEST = 24 * 3600.0
AUDIO_SUFFIXES = (
    ".wav", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".m4a", ".aac", ".mp4",
    ".mov", ".mkv", ".webm",
)  # fmt: skip

_MOST_SAMPLES_IN_A_BLOCK = 2**24


class AudioFile:
    """A sound file, known by its content and not by its name; `-` is WAV on standard input.

    A file of over `longest` seconds is refused; a stream may go on for ever.

    Attributes:
        duration: Seconds, or None if that is not known before the end.
    """

    def __init__(self, path: Path, longest: float = LONGEST) -> None:
        self.path, streamed = path, path == STANDARD_INPUT
        self._longest = float("inf") if streamed and longest >= LONGEST else longest
        with blaming(path), ExitStack() as opened:
            file = opened.enter_context(sys.stdin.buffer if streamed else path.open("rb"))
            self._decoder = opened.enter_context(Decoder(file, None if streamed else path))
            self.rate, frames = self._decoder.rate, self._decoder.frames
            check_format(self.rate, self._decoder.channels)
            self.duration = None if frames is None else frames / self.rate
            if frames is not None:
                self._check_length(frames)
            self._opened = opened.pop_all()

    def _check_length(self, frames: int) -> None:
        if not frames:
            raise RobotDancerError(f"{self.path}: holds no sound; check how it was recorded")
        if frames > self._longest * self.rate:
            hours = f"{self._longest / 3600:g} h"
            raise RobotDancerError(f"{self.path}: is over the {hours} that this takes; split it")

    def blocks(self, seconds: float = LIVE_BLOCK) -> Iterator[AudioBlock]:
        """Yield blocks no longer than `seconds`, with times from the start of the file."""
        size = int(min(seconds * self.rate, _MOST_SAMPLES_IN_A_BLOCK / self._decoder.channels))
        position = 0
        while True:
            try:
                samples = self._decoder.read(max(1, size))
            except CorruptError:
                where = f"is corrupt after {position / self.rate:.1f} s"
                raise RobotDancerError(f"{self.path}: {where}; copy or encode it again") from None
            self._check_length(position + len(samples))
            if not len(samples):
                return
            yield AudioBlock(position / self.rate, self.rate, samples)
            position += len(samples)

    def close(self) -> None:
        """Release the file."""
        self._opened.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
