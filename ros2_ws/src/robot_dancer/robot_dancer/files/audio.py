"""Sound files and WAV streams, read a block at a time."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import Self

import soundfile

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.block import check_format
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming

STANDARD_INPUT = Path("-")
LIVE_BLOCK = 0.04
"""Seconds in a block of live sound: 25 messages a second."""
AUDIO_SUFFIXES = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".aif", ".aiff")

_FORMATS = "use WAV, FLAC, Ogg, Opus, MP3 or AIFF"


class _ForwardOnly(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after every read if it can, which makes the MP3 decoder lose its state."""

    def seekable(self) -> bool:
        return False


class AudioFile:
    """A sound file, known by its content and not by its name; `-` is WAV on standard input.

    Attributes:
        duration: Seconds, or None for a stream.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        streamed = path == STANDARD_INPUT
        with blaming(path):
            self._file = sys.stdin.buffer if streamed else path.open("rb")
            try:
                self._sound = self._open()
            except RobotDancerError:
                self._file.close()
                raise
        self.rate: int = self._sound.samplerate
        self.duration: float | None = None if streamed else self._sound.frames / self.rate

    def _open(self) -> soundfile.SoundFile:
        descriptor = self._file.fileno()
        if self._file.seekable() and not os.fstat(descriptor).st_size:
            raise RobotDancerError(f"the file is empty; {_FORMATS}")
        try:
            # libsndfile closes what it is given when it fails, so it gets a copy.
            sound = _ForwardOnly(os.dup(descriptor))
        except soundfile.LibsndfileError:
            raise RobotDancerError(f"is corrupt, or not a sound file; {_FORMATS}") from None
        check_format(sound.samplerate, sound.channels)
        if not sound.frames:
            raise RobotDancerError("holds no sound; check how it was recorded")
        return sound

    def blocks(self, seconds: float = LIVE_BLOCK) -> Iterator[AudioBlock]:
        """Yield blocks no longer than `seconds`, with times from the start of the file."""
        size, position = max(1, int(seconds * self.rate)), 0
        while True:
            try:
                samples = self._sound.read(size, "float32", always_2d=True)
            except soundfile.LibsndfileError:
                where = f"is corrupt after {position / self.rate:.1f} s"
                raise RobotDancerError(f"{self.path}: {where}; copy or encode it again") from None
            if not len(samples):
                break
            yield AudioBlock(position / self.rate, self.rate, samples)
            position += len(samples)
        if not position:
            raise RobotDancerError(f"{self.path}: holds no sound; check how it was recorded")

    def close(self) -> None:
        """Release the file."""
        self._sound.close()
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
