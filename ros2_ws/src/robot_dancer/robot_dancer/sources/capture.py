"""What the sources that capture from a device share."""

import dataclasses
import time
from typing import Any, Protocol, TypeVar

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.clock_sync import ClockSync
from robot_dancer.devices.real_time import RealTime
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.settings.schema import Section

_Settings = TypeVar("_Settings", bound=Section)
_TOO_OLD = 3.0
"""Seconds after which a capture is dropped, as the listeners would start anew in any case."""


class Device(Protocol):
    """A driver that captures on a thread of its own."""

    @property
    def trouble(self) -> str:
        """Why nothing is being captured; empty while all is well."""

    def read(self) -> list[Any]:
        """Return what has been captured since the last call."""

    def close(self) -> None:
        """Release the device."""


class CaptureSource(Part[_Settings]):
    """Gives what a device captures, and reports its trouble for as long as that lasts."""

    period = 0.01
    """A quarter of a block of sound."""

    def __init__(self, host: Host, device: Device) -> None:
        super().__init__(host)
        self._device, self._started = device, False
        self._sync, self._real_time = ClockSync(), RealTime(host.now)

    def tick(self) -> list[Any]:
        """Give what has come since the last call."""
        captures = self.captures()
        self.status.error(self._device.trouble)
        return captures

    def captures(self) -> list[Any]:
        """Return the fresh captures, their stamps moved from the steady clock to the show's."""
        captures, started, self._started = self._device.read(), self._started, True
        if not (captures and started and self.host.has_clock):  # the show was still loading
            return []
        if self.host.uses_sim_time and not self._real_time.now()[1]:
            self.status.warn("/clock does not keep real time, which a live source needs")
            self._sync.restart()
            captures = [each for each in captures if not isinstance(each, AudioBlock)]
        oldest, offset = time.monotonic() - _TOO_OLD, self.clock_offset()
        fresh = (each for each in captures if each.time > oldest)
        return [dataclasses.replace(each, time=each.time + offset) for each in fresh]

    def clock_offset(self) -> float:
        """Return the show's clock less `time.monotonic`."""
        now, arrival = self.host.now(), time.monotonic()
        if self.host.uses_sim_time:  # /clock comes in steps, and late
            return now - self._sync.stamp(now, arrival)
        return now - arrival

    def close(self) -> None:
        """Release the device."""
        self._device.close()
