"""The default sound device, for hearing the song that the robot hears."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.errors import RobotDancerError

_LEAD_IN = 0.3


def open_output(rate: int, channels: int, latency: float | str) -> tuple[Any, type[Exception]]:
    """Return a stream to the default device, and the error that it raises."""
    try:
        import sounddevice
    except OSError:
        raise RobotDancerError("PortAudio is missing; install libportaudio2") from None
    try:
        stream = sounddevice.OutputStream(rate, channels=channels, latency=latency)
    except sounddevice.PortAudioError:
        raise RobotDancerError("there is no sound device") from None
    return stream, sounddevice.PortAudioError


class Speaker:
    """Plays blocks on a thread of its own."""

    def __init__(self, rate: int, channels: int) -> None:
        self._stream, self._failure = open_output(rate, min(channels, 2), "high")
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def play(self, blocks: Iterable[AudioBlock]) -> float:
        """Start playing, and return in how many seconds the first sample will be heard."""
        self._stream.start()
        self._thread = threading.Thread(target=self._write, args=(iter(blocks),), daemon=True)
        started = time.monotonic()
        self._thread.start()
        return float(self._stream.latency + _LEAD_IN - (time.monotonic() - started))

    def _write(self, blocks: Iterator[AudioBlock]) -> None:
        stream = self._stream
        # The listeners read the same file, and will report what is wrong with it.
        with suppress(self._failure, RobotDancerError):
            stream.write(np.zeros((int(_LEAD_IN * stream.samplerate), stream.channels), np.float32))
            for block in blocks:
                if self._stopping.is_set():
                    return
                samples = block.samples.reshape(-1, block.channels)[:, : stream.channels]
                stream.write(np.ascontiguousarray(np.nan_to_num(samples).clip(-1, 1), np.float32))

    def close(self) -> None:
        """Fall silent."""
        self._stopping.set()
        if self._thread:
            self._thread.join(timeout=1)
        if not (self._thread and self._thread.is_alive()):
            self._stream.close()
