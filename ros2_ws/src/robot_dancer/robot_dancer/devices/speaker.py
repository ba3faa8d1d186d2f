"""The default sound device, for hearing the song that the robot hears."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.devices.real_time import RealTime
from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError

_LEAD_IN = 0.3
MOST_DRIFT = 0.06
"""Seconds by which sound may stray from its clock before it leaps."""
DEVICE_LOST = "the sound device has gone; plug it in, and start again"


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
        self._blocks: Iterator[AudioBlock] = iter(())
        self._clock: RealTime | None = None
        self._thread = SupervisedThread("the speakers", self._write, retry=None)

    @property
    def trouble(self) -> str:
        """Why the sound has stopped early; empty if it has not."""
        return self._thread.trouble

    def play(self, blocks: Iterable[AudioBlock]) -> float:
        """Start playing, and return in how many seconds the first sample will be heard."""
        self._blocks = iter(blocks)
        try:
            self._stream.start()
        except self._failure:
            self._thread.trouble = DEVICE_LOST
            return 0.0
        started = time.monotonic()
        self._thread.start()
        return float(self._stream.latency + _LEAD_IN - (time.monotonic() - started))

    def follow(self, clock: Callable[[], float]) -> None:
        """Keep to a clock of the blocks' own times, and be silent while that is slow or paused."""
        self._clock = RealTime(clock)

    def _in_step(self) -> Iterator[AudioBlock]:
        """Yield the blocks, with silence put in or some left out as the clock demands."""
        for block in self._blocks:
            while self._clock:
                now, is_real = self._clock.now()
                early = block.time - (now + self._stream.latency)
                if is_real and abs(early) < MOST_DRIFT:
                    yield block
                if early < MOST_DRIFT and (is_real or early < 0):
                    break
                yield AudioBlock(block.time, block.rate, np.zeros_like(block.samples))
            else:
                yield block

    def _write(self) -> None:
        stream = self._stream
        try:
            stream.write(np.zeros((int(_LEAD_IN * stream.samplerate), stream.channels), np.float32))
            for block in self._in_step():
                if self._thread.closing.is_set():
                    return
                samples = block.samples.reshape(-1, block.channels)[:, : stream.channels]
                stream.write(np.ascontiguousarray(np.nan_to_num(samples).clip(-1, 1), np.float32))
        except self._failure:
            raise RobotDancerError(DEVICE_LOST) from None
        finally:
            if isinstance(self._blocks, Generator):  # it may hold a file open
                self._blocks.close()

    def close(self) -> None:
        """Fall silent. A stream whose device has gone is left, since closing it can hang."""
        if self._thread.close(patience=1) and self.trouble != DEVICE_LOST:
            self._stream.close()
