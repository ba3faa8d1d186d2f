"""Sound files, written through libsndfile."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import soundfile

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming

_PROBE = bytes(2**16)


class SoundWriter:
    """A new sound file, whose failures are one line that names the cause.

    Args:
        path: Where it is written.
        rate: Samples a second.
        channels: How many.
        kind: libsndfile's format and subtype, such as ("WAV", "PCM_16").
    """

    def __init__(self, path: Path, rate: int, channels: int, kind: tuple[str, str]) -> None:
        self._path, self.channels = path, channels
        with self._explaining(), path.open("wb") as file:
            # libsndfile closes what it is given when it fails, so it gets a copy.
            self._sound = soundfile.SoundFile(
                os.dup(file.fileno()), "w", rate, channels, kind[1], format=kind[0]
            )

    def write(self, samples: Floats) -> None:
        """Add samples [frames, channels]."""
        with self._explaining():
            self._sound.write(samples)

    def close(self) -> None:
        """Finish the header."""
        with self._explaining():
            self._sound.close()

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        with blaming(self._path):
            try:
                yield
            except (soundfile.LibsndfileError, AssertionError):  # the second is a short write
                with self._path.open("ab") as file:
                    file.write(_PROBE)  # libsndfile gives no cause, but the system will again
                raise RobotDancerError("cannot be written; check the disk") from None
