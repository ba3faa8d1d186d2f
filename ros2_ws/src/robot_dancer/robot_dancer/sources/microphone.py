"""A microphone on this machine."""

from typing import cast

from robot_dancer.audio import AudioBlock
from robot_dancer.devices.microphone import Microphone
from robot_dancer.runtime.host import Host
from robot_dancer.settings import MicrophoneSettings
from robot_dancer.sources.capture import CaptureSource


class MicrophoneSource(CaptureSource[MicrophoneSettings]):
    """Captures sound, and counts overflows."""

    def __init__(self, host: Host) -> None:
        self._microphone = Microphone(cast("MicrophoneSettings", host.settings))
        super().__init__(host, self._microphone)
        self.status.readings |= {"device": self._microphone.description, "overflows": 0}

    def tick(self) -> list[AudioBlock]:
        """Give the fresh blocks."""
        if self.status.readings["overflows"] != self._microphone.overflows:
            self.status.readings["overflows"] = self._microphone.overflows
            self.status.warn("the microphone overflowed and lost sound; lighten the machine's load")
        return super().tick()
