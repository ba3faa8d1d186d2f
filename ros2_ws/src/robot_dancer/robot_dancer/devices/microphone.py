"""Any microphone that PortAudio knows, or what the computer is playing."""

import json
import subprocess
import sys
import time
from functools import partial
from typing import IO

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.clock_sync import SampleClock
from robot_dancer.devices import microphone_capture
from robot_dancer.devices.microphone_capture import HEADER
from robot_dancer.devices.source import LiveSource
from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.sound.audio import LIVE_BLOCK
from robot_dancer.settings import MicrophoneSettings

__all__ = ["Microphone"]

_FIRST_SOUND_DEADLINE = 5.0
"""Seconds that a sound server may take to wake a device."""
_QUIET_DEADLINE = 0.6
"""Seconds without a block, fifteen blocks' worth, after which the device is taken for lost."""
_WATCH_PERIOD = 0.1


class Microphone(LiveSource[AudioBlock]):
    """Blocks of 40 ms, stamped from the sample count.

    `read()` returns the blocks captured since the last call, on the clock of `time.monotonic`,
    and `close()` releases the device. One that is unplugged is opened again when it returns.

    Args:
        settings: The device, its format and its latency.

    Attributes:
        description: The device's name and format.
        overflows: How often the device has had to throw samples away.

    Raises:
        RobotDancerError: If the device is absent or busy at the start.

    Example:
        >>> Microphone(MicrophoneSettings(device="no such thing"))
        Traceback (most recent call last):
        robot_dancer.errors.RobotDancerError: microphone 'no such thing': ...
    """

    def __init__(self, settings: MicrophoneSettings) -> None:
        self._settings = settings
        named = f"microphone '{settings.device or 'default'}'"
        self._name = "the computer's own sound" if settings.loopback else named
        self.description = ""
        self.overflows = 0
        super().__init__(self._name)

    def _capture(self) -> None:
        settings = self._settings
        options = map(str, (settings.device, settings.sample_rate, settings.channels, LIVE_BLOCK))
        source = "loopback" if settings.loopback else "input"
        command = [sys.executable, "-P", microphone_capture.__file__, source, *options]
        quiet = subprocess.DEVNULL  # ALSA prints pages of harmless complaints
        with subprocess.Popen(
            command, stdin=quiet, stdout=subprocess.PIPE, stderr=quiet, start_new_session=True
        ) as child:
            assert child.stdout
            self._deadline = time.monotonic() + _FIRST_SOUND_DEADLINE
            watch = partial(self._end_if_quiet, child)
            SupervisedThread(self._name, watch, retry=None, on_trouble=child.kill).start()
            try:
                self._receive(child.stdout)
            finally:
                child.kill()

    def _end_if_quiet(self, child: "subprocess.Popen[bytes]") -> None:
        """Ending the process is the one way to end a read of its pipe on every system."""
        while child.poll() is None and time.monotonic() < self._deadline:
            time.sleep(_WATCH_PERIOD)
        child.kill()

    def _receive(self, pipe: IO[bytes]) -> None:
        line = b""
        while not line.endswith(b"\n"):
            line += self._read(pipe, 1)
        answer = json.loads(line)
        if "error" in answer:
            raise RobotDancerError(f"{self._name}: {answer['error']}")
        rate, channels = answer["rate"], answer["channels"]
        self.description = f"{answer['name']}, {rate} Hz, {channels} channels"
        clock = SampleClock(rate)
        while not self._closing.is_set():
            arrival, overflowed, size = HEADER.unpack(self._read(pipe, HEADER.size))
            samples = np.frombuffer(self._read(pipe, size), np.float32).reshape(-1, channels)
            self.overflows += overflowed
            start = clock.stamp(len(samples), arrival, after_loss=overflowed)
            self._items.append(AudioBlock(start - self._settings.latency, rate, samples))
            self._opened()
            self._deadline = time.monotonic() + _QUIET_DEADLINE

    def _read(self, pipe: IO[bytes], size: int) -> bytearray:
        if len(data := pipe.read(size)) < size:
            raise RobotDancerError(f"{self._name}: gives no sound; check that it is plugged in")
        return bytearray(data)
