"""System packages and child processes."""

import importlib
import os
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from contextlib import contextmanager
from pathlib import Path

import pytest
from packaging.requirements import Requirement

_BESIDE_PYTHON = Path(sys.executable).with_name("robot-dancer")
ROBOT_DANCER = str(_BESIDE_PYTHON if _BESIDE_PYTHON.exists() else shutil.which("robot-dancer"))
"""pip puts the command beside Python, and colcon in the workspace."""
PATIENCE = float(os.environ.get("TEST_PATIENCE", 120))
"""Seconds before a test gives up; only a broken product takes this long."""


def lacking(package):
    """Skip the test; in CI, fail."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs the system package {package}")


def require(program, package):
    """Return a program's path."""
    return shutil.which(program) or lacking(package)


class _LeftOut:
    """In place of a library: the test that uses it skips."""

    def __init__(self, reason):
        self._reason = reason

    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        pytest.skip(self._reason, allow_module_level=True)


def needs_extra(extra):
    """Return a mark that skips only where the extra's library has no wheel, in CI too."""
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    first, *others = map(Requirement, project["optional-dependencies"][extra])
    has_wheel = any(each.marker.evaluate() for each in (first, *others) if each.name == first.name)
    python = f"Python {sys.version_info.major}.{sys.version_info.minor}"
    return pytest.mark.skipif(not has_wheel, reason=f"{first.name} has no wheel for {python} here")


def device_library(module, extra):
    """Import an extra's library, for a stand-in. Where it has no wheel, using it skips the test."""
    mark = needs_extra(extra)
    return _LeftOut(mark.kwargs["reason"]) if mark.args[0] else importlib.import_module(module)


def wait_until(condition, what, step=lambda: time.sleep(0.05)):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        step()
    return result


@contextmanager
def process(*arguments, **options):
    """Run a program with its output piped, and kill it on the way out."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen([str(a) for a in arguments], start_new_session=True, **options) as child:
        try:
            yield child
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)


@contextmanager
def files_of_at_most(size):
    """The kernel then writes part of what it is given, and fails, as on a full disk."""
    import resource  # which Windows lacks

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def finish(child, stop_with=None):
    """Wait for a process, after a signal if one is given; return (status, stdout, stderr)."""
    if stop_with:
        child.send_signal(stop_with)
    output, errors = child.communicate(timeout=PATIENCE)
    return child.returncode, output, errors


def robot_dancer(*arguments, **options):
    with process(ROBOT_DANCER, *arguments, **options) as child:
        return finish(child)


def assert_one_line(result, *words):
    """Check that a command failed with one line on stderr that holds all the words."""
    status, _, errors = result
    assert status != 0
    assert errors.count("\n") == 1, errors
    assert all(str(word) in errors for word in words), errors


def soundfont():
    path = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
    return path if path.exists() else lacking("timgm6mb-soundfont")
