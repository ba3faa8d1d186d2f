"""The show's end of the process that sends MIDI clock."""

import subprocess
import sys
import time
from contextlib import suppress

from robot_dancer.beat import Beat
from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError

_TIME_TO_END = 3.0
"""Seconds."""


class MidiClock:
    """Sends 24 ticks a beat to a MIDI port.

    Attributes:
        port: Its full name.

    Raises:
        RobotDancerError: If no port has `wanted` in its name, or it will not open.
    """

    def __init__(self, wanted: str) -> None:
        if not wanted:
            raise RobotDancerError("MIDI clock needs a port; set midi_clock.port")
        module = f"{__package__}.sender"
        self._sender = subprocess.Popen(
            [sys.executable, "-P", "-X", "utf8", "-m", module, wanted],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # ALSA and JACK print harmless complaints
            encoding="utf-8",
            errors="replace",
            bufsize=1,
            start_new_session=True,  # it must outlive a Ctrl-C, to send Stop
        )
        self.port, self._thread = wanted, SupervisedThread("MIDI clock", self._listen, retry=None)
        try:
            self._take_news()
            if self.trouble:
                raise RobotDancerError(self.trouble)
        except BaseException:
            self.close()
            raise
        self._thread.start()

    @property
    def trouble(self) -> str:
        """Why no clock is being sent; empty while all is well."""
        return self._thread.trouble

    def _take_news(self) -> None:
        assert self._sender.stdout
        if not (line := self._sender.stdout.readline().rstrip("\n")):
            raise RobotDancerError(f"MIDI port '{self.port}': its clock has died; start again")
        self._thread.trouble = line[1:] if line.startswith("!") else ""
        self.port = self.port if self.trouble else line

    def _listen(self) -> None:
        while True:
            self._take_news()

    def announce(self, beat: Beat, seconds: float) -> None:
        """Put a beat's tick so many seconds from now."""
        at, may_start = time.perf_counter() + seconds, int(beat.bar_position <= 1)
        with suppress(OSError):  # `trouble` says why
            print(at, beat.period, may_start, file=self._sender.stdin)

    def close(self) -> None:
        """Send Stop, and release the port."""
        assert self._sender.stdin
        with suppress(OSError):
            self._sender.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._sender.wait(_TIME_TO_END)
        self._sender.kill()
        self._thread.close()
        with suppress(OSError), self._sender:
            pass
