"""A MIDI port with an eVY1, or any General MIDI synthesiser, at the far end."""

import re
import threading
import time
from collections.abc import Callable

import mido

from robot_dancer.devices.midi_port import DRAIN, MidiPort
from robot_dancer.devices.supervised_thread import SupervisedThread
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
        self._output = MidiPort(settings.port, "voice")
        self._schedule = Evy1()
        self._changed = threading.Condition()
        self._greet()
        self._thread = SupervisedThread(f"MIDI port '{self.port}'", self._run)
        self._thread.start()

    @property
    def trouble(self) -> str:
        """Why nothing is being sung; empty while all is well."""
        return self._thread.trouble

    def _greet(self) -> None:
        voice, self.port = self._settings.voice, self._output.name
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
            self._output.send(message.bytes())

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
                    self._output.check()
                else:
                    self._changed.wait(min(max(wait, 0.0005), 0.1))

    def _reopen(self) -> None:
        self._schedule = Evy1()
        self._output.reopen()
        self._greet()
        self._thread.trouble = ""

    def close(self) -> None:
        """End every note, and release the port."""
        with self._changed:
            self._thread.closing.set()
            self._changed.notify()
        self._thread.close(patience=None)
        if not self.trouble:
            self._hush()
            time.sleep(DRAIN)
        self._output.close()
