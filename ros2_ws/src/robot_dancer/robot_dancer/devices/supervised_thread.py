"""A thread that cannot die unseen."""

import logging
import threading
from collections.abc import Callable

from robot_dancer.errors import RobotDancerError

RETRY_PERIOD = 0.5

_log = logging.getLogger(__name__)


class SupervisedThread:
    """Runs some work until it returns. If it raises, that becomes `trouble`, and it is run again.

    Args:
        name: The device's, as users know it.
        work: It should clear `trouble` once all is well, and return soon after `closing` is set.
        retry: Seconds before the work is tried again; None for never.
        on_trouble: Called on this thread after each failure.

    Attributes:
        trouble: Why the work is not being done; empty while it is.
        closing: Set by `close`.
    """

    def __init__(
        self,
        name: str,
        work: Callable[[], None],
        retry: float | None = RETRY_PERIOD,
        on_trouble: Callable[[], None] = lambda: None,
    ) -> None:
        self.trouble, self.closing = "", threading.Event()
        self._name, self._work, self._retry, self._on_trouble = name, work, retry, on_trouble
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)

    def start(self) -> None:
        """Start the work."""
        self._thread.start()

    def _run(self) -> None:
        while True:
            try:
                self._work()
                return
            except RobotDancerError as error:
                self.trouble = str(error)
            except Exception as error:
                _log.debug("%s failed", self._name, exc_info=True)
                cause = " ".join(f"{type(error).__name__}: {error}".split())
                self.trouble = f"{self._name}: failed unexpectedly ({cause:.200}); please report it"
            self._on_trouble()
            if self._retry is None or self.closing.wait(self._retry):
                return

    def close(self, patience: float | None = 2.0) -> bool:
        """Ask the work to end, wait so many seconds at most, and tell whether it has."""
        self.closing.set()
        if self._thread.is_alive():
            self._thread.join(patience)
        return not self._thread.is_alive()
