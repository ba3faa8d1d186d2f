"""Turn every signal that ends a process into one orderly stop, however early or often it comes."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

ENDING_SIGNALS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")
    if hasattr(signal, name)
]
"""Those that this system has."""
_RETRY_AFTER = 0.05
"""Seconds after which an interrupt that a library's callback swallowed is raised again."""


class StopSignals:
    """Catches the signals.

    Attributes:
        received: Whether one has come.
        interrupts: Whether the next raises KeyboardInterrupt, as it must while nodes load: that
            can take a minute. Once they run or close, it must not.
    """

    def __init__(self) -> None:
        self.received, self.interrupts = False, True

    def _handle(self, *_: object) -> None:
        self.received = True
        if self.interrupts:
            self.interrupts = False
            raise KeyboardInterrupt

    @contextmanager
    def caught(self) -> Iterator[None]:
        """Catch the signals in a block, also one that a launch has kept blocked until now."""
        report = sys.unraisablehook

        def retry_if_swallowed(lost: Any) -> None:
            if lost.exc_type is not KeyboardInterrupt:
                report(lost)
                return
            threading.Timer(_RETRY_AFTER, signal.raise_signal, [signal.SIGINT]).start()
            self.interrupts = True

        before = {number: signal.signal(number, self._handle) for number in ENDING_SIGNALS}
        sys.unraisablehook = retry_if_swallowed
        try:
            if sys.platform != "win32":
                signal.pthread_sigmask(signal.SIG_UNBLOCK, ENDING_SIGNALS)
            yield
        finally:
            sys.unraisablehook = report
            for number, handler in before.items():  # after one, the process is on its way out
                signal.signal(number, signal.SIG_IGN if self.received else handler)
