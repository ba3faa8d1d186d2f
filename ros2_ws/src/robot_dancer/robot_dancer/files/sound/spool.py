"""A second hearing of sound that can be read only once."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.files.access import blaming


class Spool:
    """Keeps one file's or stream's sound on disk, as the listeners hear it: mono at 16 kHz."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115

    def record(self, blocks: Iterable[AudioBlock]) -> Iterator[AudioBlock]:
        """Pass the blocks on unchanged."""
        conditioner = None
        for block in blocks:
            conditioner = conditioner or Conditioner(block)
            with blaming(tempfile.gettempdir()):
                self._file.write(conditioner.process(block).tobytes())
                self._file.flush()
            yield block

    def replay(self) -> Iterator[AudioBlock]:
        """Yield what was recorded, a second at a time."""
        self._file.seek(0)
        for second in count():
            if not len(samples := np.frombuffer(self._file.read(4 * RATE), np.float32)):
                return
            yield AudioBlock(float(second), RATE, samples)

    def close(self) -> None:
        """Delete the copy."""
        with suppress(OSError):  # it tries again to write what there was no room for
            self._file.close()
