"""Turn the signals that end a process into an interrupt, so that scratch files are removed."""

import math
import signal
import time

from robot_dancer.runtime.stop_signals import ENDING_SIGNALS

_TIME_TO_TIDY = 2.0
"""Seconds for which more signals are ignored. A terminal that closes sends two."""


class Interrupts:
    """Raises KeyboardInterrupt on each, but for one that is being ignored, as under nohup."""

    def __init__(self) -> None:
        self._latest = -math.inf
        for number in ENDING_SIGNALS:
            if signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, self._interrupt)

    @property
    def received(self) -> bool:
        """Whether one has come."""
        return self._latest > -math.inf

    def _interrupt(self, *_: object) -> None:
        if time.monotonic() > self._latest + _TIME_TO_TIDY:
            self._latest = time.monotonic()
            raise KeyboardInterrupt
