"""A MIDI port with an eVY1, or any General MIDI synthesiser, at the far end."""

import os
import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import mido

from robot_dancer.devices.extras import missing_extra
from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import muted_stderr
from robot_dancer.settings import SingerSettings
from robot_dancer.song import Evy1, Note
from robot_dancer.song.evy1 import VOICE_CHANNEL

__all__ = ["MidiVoice"]

_SINGING_CHIPS = re.compile("evy1|nsx", re.IGNORECASE)
_VOICE_OOHS = 53
_ALL_NOTES_OFF = 123
_CHECK_PERIOD = 0.5
"""Seconds between looks for the port in the list, which is the only sign of an unplug."""
_CHECK_SECONDS = 0.02
"""Seconds that must be free of messages for such a look, so that it delays none."""
_TOO_LATE = 0.15
"""Seconds of lateness at which a note is better left out than sung off the beat."""
_DRAIN = 0.1
"""Seconds for the last messages to leave before the port closes."""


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


class MidiVoice:
    """Sends each note early by the latency setting, from a thread of its own.

    Args:
        settings: `port` is any part of a port's name, on ALSA or JACK.
        clock: The seconds that notes are timed in.

    Attributes:
        port: The port's full name.
        latency: Seconds by which messages are sent early.

    Raises:
        RobotDancerError: If no port has that name, or it will not open.

    Example:
        >>> MidiVoice(SingerSettings(port="theremin"))
        Traceback (most recent call last):
        robot_dancer.errors.RobotDancerError: MIDI port 'theremin': not found; ...
    """

    def __init__(
        self, settings: SingerSettings, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._settings, self._clock = settings, clock
        self.latency = settings.latency
        self._systems = midi_systems()
        self._schedule = Evy1()
        self._changed = threading.Condition()
        self.port = ""
        self._open()
        self._thread = SupervisedThread(f"MIDI port '{self.port}'", self._run)
        self._thread.start()

    @property
    def trouble(self) -> str:
        """Why nothing is being sung; empty while all is well."""
        return self._thread.trouble

    def _open(self) -> None:
        wanted, names = self._settings.port, []
        for output in self._systems:
            for number, name in enumerate(output.get_ports()):
                names.append(name)
                if wanted.lower() in name.lower():
                    try:
                        output.open_port(number, "voice")
                    except (OSError, ValueError, RuntimeError):
                        raise RobotDancerError(
                            f"MIDI port '{name}': refuses to open; close other users of it"
                        ) from None
                    self._output, self.port = output, name
                    self._greet()
                    return
        fix = (
            f"use one of {', '.join(names)}"
            if names
            else "there is none, so plug the synthesiser in"
        )
        raise RobotDancerError(f"MIDI port '{wanted}': not found; {fix}")

    def _greet(self) -> None:
        voice = self._settings.voice
        self._has_words = voice == "evy1" or (voice == "auto" and _SINGING_CHIPS.search(self.port))
        self._hush()
        if not self._has_words:
            self._send(mido.Message("program_change", channel=VOICE_CHANNEL, program=_VOICE_OOHS))

    def _hush(self) -> None:
        self._schedule.cancel()
        for _, message in self._schedule.due():
            self._send(message)
        self._send(mido.Message("control_change", channel=VOICE_CHANNEL, control=_ALL_NOTES_OFF))

    def _send(self, message: mido.Message) -> None:
        if self._has_words or message.type != "sysex":
            with suppress(OSError, RuntimeError):  # the next check of the ports will say why
                self._output.send_message(message.bytes())

    def sing(self, note: Note) -> None:
        """Schedule a note, unless it is too late or the port is lost."""
        with self._changed:
            if not self.trouble and note.time - self.latency > self._clock() - _TOO_LATE:
                self._schedule.sing(note)
                self._changed.notify()

    def _run(self) -> None:
        checked = time.monotonic()
        with self._changed:
            if self.trouble:
                self._reopen()
            while not self._thread.closing.is_set():
                for _, message in self._schedule.due(self._clock() + self.latency):
                    self._send(message)
                wait = self._schedule.next_time - self.latency - self._clock()
                if wait > _CHECK_SECONDS and time.monotonic() - checked > _CHECK_PERIOD:
                    checked = time.monotonic()
                    self._check_port()
                else:
                    self._changed.wait(min(max(wait, 0.0005), 0.1))

    def _check_port(self) -> None:
        """Sending to a port that has gone raises nothing, so look for it in the list."""
        if self.port not in self._output.get_ports():
            raise self._gone()

    def _reopen(self) -> None:
        self._schedule = Evy1()
        self._output.close_port()
        try:
            self._open()
        except RobotDancerError:
            raise self._gone() from None
        self._thread.trouble = ""

    def _gone(self) -> RobotDancerError:
        return RobotDancerError(f"MIDI port '{self.port}': has gone; plug the synthesiser in again")

    def close(self) -> None:
        """End every note, and release the port."""
        with self._changed:
            self._thread.closing.set()
            self._changed.notify()
        self._thread.close(patience=None)
        if not self.trouble:
            self._hush()
            time.sleep(_DRAIN)
        self._output.close_port()
