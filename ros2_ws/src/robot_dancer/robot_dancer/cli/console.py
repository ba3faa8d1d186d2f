"""What goes to standard error: complaints and progress."""

import logging
import sys
import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import rich.progress

_PATIENCE = 1.0
"""Seconds of work before a progress bar appears, so that quick commands show none."""


def complain(problem: object) -> None:
    """Print a problem on one line."""
    print("robot-dancer:", " ".join(str(problem).splitlines()), file=sys.stderr)


class _Complaints(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        complain(record.getMessage())


def print_warnings() -> None:
    """Print what the library logs, each warning on one line."""
    logger = logging.getLogger("robot_dancer")
    if not any(isinstance(handler, _Complaints) for handler in logger.handlers):
        logger.addHandler(_Complaints(logging.WARNING))


class Progress:
    """A bar that appears on a terminal once the work has taken a second."""

    def __init__(self, description: str, total: float, *, wanted: bool = True) -> None:
        self._description, self._total = description, total
        self._wanted = wanted and sys.stderr.isatty()
        self._started = time.monotonic()
        self._bar: rich.progress.Progress | None = None

    def reach(self, done: float) -> None:
        """Show that `done` of the total is finished."""
        if self._bar is None and self._wanted and time.monotonic() - self._started > _PATIENCE:
            from rich.console import Console
            from rich.progress import Progress as Bar

            self._bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._bar.add_task(self._description, total=self._total)
            self._bar.start()
        if self._bar:
            self._bar.update(self._bar.task_ids[0], completed=done)

    def close(self) -> None:
        """Remove the bar."""
        if self._bar:
            self._bar.stop()
