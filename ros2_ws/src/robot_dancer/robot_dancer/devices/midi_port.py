"""A MIDI output, found by part of its name, that may be unplugged."""

import os
from contextlib import suppress
from typing import Any

from robot_dancer.devices.extras import missing_extra
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import muted_stderr

DRAIN = 0.1
"""Seconds for the last messages to leave before a port closes."""


def midi_systems() -> list[Any]:
    """Return an unopened output for each MIDI system that runs here, such as ALSA and JACK."""
    try:
        import rtmidi
    except ImportError:
        raise missing_extra("midi") from None
    os.environ.setdefault("JACK_NO_START_SERVER", "1")
    outputs = []
    for system in rtmidi.get_compiled_api():
        with muted_stderr(), suppress(rtmidi.RtMidiError):
            outputs.append(rtmidi.MidiOut(system, "robot-dancer"))
    return outputs


class MidiPort:
    """An open port.

    Args:
        wanted: Any part of its name, on any system.
        label: What our own end is called.

    Attributes:
        name: Its full name.
    """

    def __init__(self, wanted: str, label: str) -> None:
        self._wanted, self._label, self._systems = wanted, label, midi_systems()
        self._open()

    def _open(self) -> None:
        names = []
        for output in self._systems:
            for number, name in enumerate(output.get_ports()):
                names.append(name)
                if self._wanted.lower() in name.lower():
                    try:
                        output.open_port(number, self._label)
                    except (OSError, ValueError, RuntimeError):
                        raise RobotDancerError(
                            f"MIDI port '{name}': refuses to open; close other users of it"
                        ) from None
                    self._output, self.name = output, str(name)
                    return
        fix = (
            f"use one of {', '.join(names)}"
            if names
            else "there is none, so plug the synthesiser in"
        )
        raise RobotDancerError(f"MIDI port '{self._wanted}': not found; {fix}")

    def send(self, data: list[int]) -> None:
        """Send one message."""
        with suppress(OSError, RuntimeError):  # the next `check` will say why
            self._output.send_message(data)

    def check(self) -> None:
        """Raise if it has gone. Sending would raise nothing, so this looks for it in the list."""
        if self.name not in self._output.get_ports():
            raise self._gone()

    def reopen(self) -> None:
        """Open it again after it had gone, or raise."""
        self.close()
        try:
            self._open()
        except RobotDancerError:
            raise self._gone() from None

    def _gone(self) -> RobotDancerError:
        return RobotDancerError(f"MIDI port '{self.name}': has gone; plug the synthesiser in again")

    def close(self) -> None:
        """Release it."""
        self._output.close_port()
