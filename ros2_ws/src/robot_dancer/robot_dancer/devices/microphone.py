"""Any microphone that PortAudio knows."""

import json
import os
import select
import subprocess
import sys
import time

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.clock_sync import SampleClock
from robot_dancer.devices import microphone_capture
from robot_dancer.devices.microphone_capture import HEADER
from robot_dancer.devices.source import LiveSource
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.audio import LIVE_BLOCK
from robot_dancer.settings import MicrophoneSettings

__all__ = ["Microphone"]

_FIRST_SOUND_DEADLINE = 5.0
_QUIET_DEADLINE = 0.6


class Microphone(LiveSource[AudioBlock]):
    """Blocks of 40 ms, stamped from the sample count.

    Attributes:
        description: The device's name and format.
        overflows: How often the device has had to throw samples away.
    """

    def __init__(self, settings: MicrophoneSettings) -> None:
        self._settings = settings
        self._name = f"microphone '{settings.device or 'default'}'"
        self.description = ""
        self.overflows = 0
        super().__init__(self._name)

    def _capture(self) -> None:
        settings = self._settings
        options = map(str, (settings.device, settings.sample_rate, settings.channels, LIVE_BLOCK))
        command = [sys.executable, "-P", microphone_capture.__file__, *options]
        quiet = subprocess.DEVNULL  # ALSA prints pages of harmless complaints
        with subprocess.Popen(
            command, 0, stdin=quiet, stdout=subprocess.PIPE, stderr=quiet, start_new_session=True
        ) as child:
            try:
                assert child.stdout
                self._receive(child.stdout.fileno())
            finally:
                child.kill()

    def _receive(self, pipe: int) -> None:
        line = b""
        while not line.endswith(b"\n"):
            line += self._take(pipe, 1, _FIRST_SOUND_DEADLINE)
        answer = json.loads(line)
        if "error" in answer:
            raise RobotDancerError(f"{self._name}: {answer['error']}")
        rate, channels, deadline = answer["rate"], answer["channels"], _FIRST_SOUND_DEADLINE
        self.description = f"{answer['name']}, {rate} Hz, {channels} channels"
        clock = SampleClock(rate)
        while not self._closing.is_set():
            arrival, overflowed, size = HEADER.unpack(self._take(pipe, HEADER.size, deadline))
            samples = np.frombuffer(self._take(pipe, size, deadline), np.float32).reshape(
                -1, channels
            )
            self.overflows += overflowed
            start = clock.stamp(len(samples), arrival, after_loss=overflowed)
            self._items.append(AudioBlock(start - self._settings.latency, rate, samples))
            self._opened()
            deadline = _QUIET_DEADLINE

    def _take(self, pipe: int, size: int, patience: float) -> bytearray:
        data, deadline = bytearray(), time.monotonic() + patience
        while len(data) < size:
            ready = select.select([pipe], [], [], max(0, deadline - time.monotonic()))[0]
            if not (more := os.read(pipe, size - len(data)) if ready else b""):
                raise RobotDancerError(f"{self._name}: gives no sound; check that it is plugged in")
            data += more
        return data
