"""The standard streams: results, complaints and progress."""

import logging
import math
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    import rich.progress

_PATIENCE = 1.0
"""Seconds of work before a progress bar appears, so that quick commands show none."""
_LOG_PERIOD = 15.0


OUT_OF_MEMORY = "there is not enough memory; close other programs, or split the input"


def complain(problem: object) -> None:
    """Print a problem on one line."""
    with suppress(OSError):  # the terminal may have gone, or the log's disk be full
        print("robot-dancer:", " ".join(str(problem).splitlines()), file=sys.stderr)


class ResultsLostError(Exception):
    """Standard output cannot be written to. That is no input's fault, and ends a whole batch."""

    def __init__(self, cause: OSError) -> None:
        self.cause = cause


class Results:
    """Stands for standard output, so that its failures can be told from a file's."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        """Pass text on."""
        with self._watched():
            return self._stream.write(text)

    def flush(self) -> None:
        """Pass on what is waiting."""
        with self._watched():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _watched(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Or Python would try again as it exits, and complain in its own words.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            raise ResultsLostError(error) from None


class _Complaints(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        complain(record.getMessage())


def print_warnings() -> None:
    """Print what the library logs, each warning on one line."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it manages without its cache
    logger = logging.getLogger("robot_dancer")
    if not any(isinstance(handler, _Complaints) for handler in logger.handlers):
        logger.addHandler(_Complaints(logging.WARNING))


class Progress:
    """A bar that appears on a terminal once the work has taken a second.

    With `logged`, a file or a pipe gets a line now and then instead.
    """

    def __init__(
        self, description: str, total: float, *, wanted: bool = True, logged: bool = False
    ) -> None:
        self._description, self._total = description, total
        self._wanted = wanted and sys.stderr.isatty()
        self._started = time.monotonic()
        self._next_line = self._started + _LOG_PERIOD if logged and not self._wanted else math.inf
        self._bar: rich.progress.Progress | None = None

    def reach(self, done: float) -> None:
        """Show that `done` of the total is finished."""
        if time.monotonic() > self._next_line and done < self._total:
            self._next_line = time.monotonic() + _LOG_PERIOD
            complain(f"{self._description.lower()}: {done:g} of {self._total:g} done")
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
