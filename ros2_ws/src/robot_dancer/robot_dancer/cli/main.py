"""Assemble the commands, and turn every expected failure into one line."""

import gc
import io
import os
import sys
import time
from collections.abc import Sequence
from importlib.metadata import entry_points
from typing import Annotated

import typer

from robot_dancer import RobotDancerError, __version__
from robot_dancer.cli import (
    beats,
    chords,
    dance,
    doctor,
    evaluate,
    moves,
    params,
    pitches,
    rehearse,
    skeleton,
    train,
)
from robot_dancer.cli.console import (
    OUT_OF_MEMORY,
    Results,
    ResultsLostError,
    complain,
    print_warnings,
)
from robot_dancer.cli.signals import Interrupts
from robot_dancer.errors import explained

_INTERRUPTED = 130
_SHORT_OF_MEMORY = (
    "failed to map segment",
    "Cannot allocate memory",
    "can't start new thread",
    "Could not allocate memory",
)
"""How the loader, the system, Python and MuJoCo say so, in errors of other kinds."""
_SHORT_RUN = 3.0
"""CPU seconds. A longer run may have compiled kernels or run a show, and left cycles to collect."""
# typer may use click or its own copy of it; this is the class of all usage errors in either.
_UsageError = next(kind for kind in typer.BadParameter.__mro__ if kind.__name__ == "ClickException")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Follow the beat, chords and pitches of a song, and make a NAO dance and sing to it."""


def _application() -> typer.Typer:
    application = typer.Typer(callback=_root, add_completion=False, pretty_exceptions_enable=False)
    for entry in entry_points(group="robot_dancer.commands"):
        application.command(entry.name)(entry.load())
    listening = (beats.beats, chords.chords, chords.key, pitches.pitches)
    performing = (dance.dance, rehearse.rehearse)
    for command in (*listening, *performing, skeleton.skeleton, doctor.doctor, params.params):
        application.command()(command)
    application.add_typer(evaluate.application, name="evaluate")
    application.add_typer(moves.application, name="moves")
    application.add_typer(train.application, name="train")
    return application


def _as_file(argument: str) -> str:
    """Keep a file whose name starts with a dash from being taken for options."""
    dashed = argument.startswith("-") and "." in argument and os.path.isfile(argument)  # noqa: PTH113
    return f"./{argument}" if dashed else argument


def _in_one_line(error: Exception) -> str | None:
    """Word bad input or bad luck; empty if nothing need be said, and None for a fault of ours."""
    if isinstance(error, RobotDancerError):
        return str(error)
    if isinstance(error, MemoryError) or any(words in str(error) for words in _SHORT_OF_MEMORY):
        return OUT_OF_MEMORY
    if isinstance(error, ResultsLostError):
        reader_left = isinstance(error.cause, BrokenPipeError)  # as `head` does
        return "" if reader_left else f"standard output: {explained(error.cause)}"
    if isinstance(error, OSError):
        return f"{error.filename}: {explained(error)}" if error.filename else explained(error)
    return None


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    print_warnings()
    try:
        command = _application()
        try:
            words = list(map(_as_file, arguments)) or ["--help"]
            return int(command(words, "robot-dancer", standalone_mode=False) or 0)
        finally:
            sys.stdout.flush()
    except (KeyboardInterrupt, typer.Abort):
        return _INTERRUPTED
    except Exception as error:
        if isinstance(error, _UsageError):
            complain(f"{error.format_message().rstrip('.')}; see --help")  # type: ignore[attr-defined]
            return 2
        if (problem := _in_one_line(error)) is None:
            raise
    if problem:
        complain(problem)  # only now, when the memory that the failed work held is free
    return 1


def main() -> None:
    """Run the command line of this process."""
    # The work is many small products, on which idle BLAS threads only burn CPU.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # numba's imports alone would set off hundreds of collections
    interrupts = Interrupts()
    if isinstance(sys.stdout, io.TextIOWrapper):  # a file's name may not fit the terminal's code
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.stdout = Results(sys.stdout or open(os.devnull, "w"))  # noqa: PTH123, SIM115
    try:
        status = run(sys.argv[1:])
    except (Exception, KeyboardInterrupt):
        if not interrupts.received:  # compiled code may turn an interrupt into another error
            raise
        status = _INTERRUPTED
    if not status and "rclpy" not in sys.modules and time.process_time() < _SHORT_RUN:
        gc.freeze()  # nothing is left open, and a last collection would cost 0.15 s
    sys.exit(status)
