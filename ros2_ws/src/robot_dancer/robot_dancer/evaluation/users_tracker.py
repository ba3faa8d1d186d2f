"""A tracker of the user's own, as a command or a Python function, on the sound that ours hear."""

import importlib
import inspect
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cache, reduce
from pathlib import Path
from typing import Any

from robot_dancer.errors import RobotDancerError
from robot_dancer.evaluation.degrade import mixed_down, write_sound
from robot_dancer.evaluation.hearing import Hearing
from robot_dancer.evaluation.tasks import Result, Task

_NAMED = re.compile(r"([^=\s'\"/\\]+)=(.+)", re.DOTALL)
_FUNCTION = re.compile(r"(.+\.py|[\w.]+):([\w.]+)")
_PLACEHOLDER = re.compile(r"\{(audio|output|skeleton|seed|)\}")
_QUOTED = 200
"""Characters of the tracker's own words that a complaint repeats."""


@dataclass(frozen=True)
class UsersTracker(ABC):
    """Its name in the table, and what the user typed."""

    name: str
    text: str

    @abstractmethod
    def takes(self, extra: str) -> bool:
        """Tell whether it asks for the `seed`, or for the path of the `skeleton`."""

    @abstractmethod
    def files(self) -> list[Path]:
        """Return the files of its code, as far as they can be told."""

    @abstractmethod
    def _run(self, task: Task[Result], hearing: Hearing, extras: dict[str, Any]) -> Result: ...

    def find(self, task: Task[Result], hearing: Hearing, seed: int | None) -> Result:
        """Run it on one sound."""
        offered = {"seed": seed or 0, "skeleton": hearing.clip.dancer}
        extras = {name: value for name, value in offered.items() if self.takes(name)}
        try:
            return self._run(task, hearing, extras)
        except RobotDancerError as error:
            raise RobotDancerError(f"{hearing.clip.path}: {self.name} {error}") from None


@dataclass(frozen=True)
class _Command(UsersTracker):
    """Runs with no shell, so that a file's name is only ever one argument."""

    words: tuple[str, ...]

    def takes(self, extra: str) -> bool:
        return any(f"{{{extra}}}" in word for word in self.words)

    def files(self) -> list[Path]:
        named = [shutil.which(self.words[0]) or "", *self.words[1:]]
        return [Path(word) for word in named if os.path.isfile(word)]  # noqa: PTH113

    def _run(self, task: Task[Result], hearing: Hearing, extras: dict[str, Any]) -> Result:
        if "skeleton" in extras:
            if not extras["skeleton"]:
                raise RobotDancerError("asks for {skeleton}; give --skeleton")
            extras["skeleton"] = extras["skeleton"].absolute()
        with tempfile.TemporaryDirectory() as folder:
            audio = Path(folder, f"{hearing.clip.path.stem}.wav")
            output = Path(folder, f"output{task.suffix}")
            write_sound(audio, hearing.blocks)
            values = extras | {"audio": audio, "": audio, "output": output}
            words = [_PLACEHOLDER.sub(lambda at: str(values[at[1]]), each) for each in self.words]
            printed = _printed_by(
                words if self.takes("audio") or self.takes("") else [*words, audio]
            )
            if not self.takes("output"):
                output.write_bytes(printed)
            elif not output.exists():
                raise RobotDancerError("wrote nothing to {output}; check its arguments")
            try:
                return task.read(output)
            except RobotDancerError as error:
                cause = str(error).removeprefix(f"{output}: ")
                raise RobotDancerError(f"gave a result that cannot be read: {cause}") from None


def _printed_by(words: list[Any]) -> bytes:
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError as error:
        raise RobotDancerError(f"cannot be started ({error.strerror}); try it by hand") from None
    if done.returncode:
        *_, last = "", *done.stderr.decode(errors="replace").strip().splitlines()
        said = f" ({last:.{_QUOTED}})" if last else ""
        raise RobotDancerError(f"ended with status {done.returncode}{said}; try it by hand")
    return done.stdout


@dataclass(frozen=True)
class _Function(UsersTracker):
    """Is named and not held, so that each process can load it for itself."""

    source: str
    attribute: str

    @property
    def _function(self) -> Callable[..., Any]:
        file = Path(self.source).absolute()
        edition = (file, file.stat().st_mtime_ns) if file.is_file() else None
        return _loaded(self.source, self.attribute, edition)

    def takes(self, extra: str) -> bool:
        try:
            return extra in inspect.signature(self._function).parameters
        except ValueError:  # a compiled function may have no signature
            return False

    def files(self) -> list[Path]:
        file = getattr(sys.modules.get(self.source), "__file__", None) or self.source
        return [Path(file)] if Path(file).is_file() else []

    def _run(self, task: Task[Result], hearing: Hearing, extras: dict[str, Any]) -> Result:
        sound = mixed_down(hearing.blocks)
        try:
            with redirect_stdout(sys.stderr):
                returned = self._function(sound.samples, sound.rate, **extras)
        except (Exception, SystemExit) as error:  # the user's code may raise anything
            raise RobotDancerError(f"raised {_worded(error)}; try it by hand") from None
        try:
            return task.take(returned)
        except (TypeError, ValueError):
            raise RobotDancerError(f"returned {returned!r:.60}; return {task.returns}") from None


def _worded(error: BaseException) -> str:
    return f"{type(error).__name__} ({error!s:.{_QUOTED}})"


@cache
def _loaded(source: str, attribute: str, edition: object) -> Callable[..., Any]:
    """Load as `python FILE` or `python -m MODULE` would, so that its neighbours can be imported."""
    is_file, (first, *rest) = source.endswith(".py"), attribute.split(".")
    sys.path.append(str(Path(source).absolute().parent if is_file else Path.cwd()))
    try:
        with redirect_stdout(sys.stderr):
            names = runpy.run_path(source) if is_file else vars(importlib.import_module(source))
    except (Exception, SystemExit) as error:  # as in running it
        raise RobotDancerError(f"{source}: raised {_worded(error)}; check --tracker") from None
    function: Callable[..., Any] | None = reduce(
        lambda owner, name: getattr(owner, name, None), rest, names.get(first)
    )
    if not callable(function):
        raise RobotDancerError(f"{source}: has no function '{attribute}'; check --tracker")
    return function


def _split(command: str) -> tuple[str, ...]:
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    words.escape = "" if os.name == "nt" else "\\"  # there it parts the folders of a path
    try:
        return tuple(words)
    except ValueError as error:
        raise RobotDancerError(f"--tracker {command}: {str(error).lower()}; mend it") from None


def users_tracker(text: str) -> UsersTracker:
    """Read and check `COMMAND`, `FILE.py:FUNCTION` or `MODULE:FUNCTION`, after any `NAME=`."""
    name, rest = named.groups() if (named := _NAMED.fullmatch(text)) else ("", text)
    if function := _FUNCTION.fullmatch(rest):
        tracker = _Function(name or function[2], text, function[1], function[2])
        tracker.takes("seed")  # loads it, so that a mistake is found before any work
        return tracker
    words = _split(rest)
    if not (words and shutil.which(words[0])):
        raise RobotDancerError(
            f"--tracker {text}: names no program; give a command, or FILE.py:FUNCTION"
        )
    script = next((word for word in words[1:2] if Path(word).suffix in (".py", ".sh")), words[0])
    return _Command(name or Path(script).stem, text, words)
