"""Bring .venv up to date for `make`: `python3 -m tools.install EXTRA...`, in the project's folder.

A Python that is too old may be the one that runs this, so it uses no library and no new syntax.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from tools.compiler import can_compile

VENV = Path(".venv")
_PYTHON = VENV / "bin/python"
_RECORD = VENV / "installed.json"
_BUILD_INPUTS = (
    *("pyproject.toml", "CMakeLists.txt", "cmake/**/*", "pins/build.txt", "pins/install.txt"),
    "ros2_ws/src/robot_dancer_msgs/**/*",
)
_IDENTITY = "import os, sys; print(os.path.realpath(sys.base_prefix), sys.version_info[:2])"
_PINS = {"--constraint": "pins/install.txt", "--build-constraint": "pins/build.txt"}


def supported_pythons() -> list[str]:
    """Return the versions that `requires-python` allows, oldest first, such as "3.11"."""
    text = Path("pyproject.toml").read_text(encoding="utf-8")
    [(first, end)] = re.findall(r'requires-python = ">=3\.(\d+),<3\.(\d+)"', text)
    return [f"3.{minor}" for minor in range(int(first), int(end))]


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _output(*command: str | Path) -> str | None:
    try:
        done = subprocess.run(command, capture_output=True, text=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout


def _record() -> dict[str, Any]:
    try:
        return dict(json.loads(_RECORD.read_text(encoding="utf-8")))
    except (OSError, ValueError):
        return {}


def _fault() -> str:
    """Say why the environment that is there cannot be used; empty if it can."""
    if _output(_PYTHON, "-c", _IDENTITY) != _output(sys.executable, "-c", _IDENTITY):
        return "another Python made"
    if _record().get("folder", str(Path.cwd())) != str(Path.cwd()):
        return "was made in another folder"
    return "" if (VENV / "bin/pip").exists() else "has no pip"


def prepare_venv() -> None:
    """Make .venv, in place of one that this Python cannot use."""
    if (VENV / "pyvenv.cfg").is_file():
        fault = _fault()
        if not fault:
            return
        _say(f"Replacing {VENV}, which {fault}")
        VENV.unlink() if VENV.is_symlink() else shutil.rmtree(VENV)
    elif os.path.lexists(VENV) and (not VENV.is_dir() or any(VENV.iterdir())):
        sys.exit(f"{VENV} is not a virtual environment, so it is left alone; move it away")
    # Where .venv is active, it was this program's own Python, and may be gone by now.
    python = getattr(sys, "_base_executable", sys.executable)
    if _output(python, "-m", "venv", VENV) is None:
        sys.exit(
            f"{python} cannot make {VENV}; check that this folder can be written to, and on "
            f"Debian or Ubuntu run `sudo apt install python3.{sys.version_info[1]}-venv`"
        )


def _digest() -> str:
    digest = hashlib.sha256()
    for path in sorted(path for pattern in _BUILD_INPUTS for path in Path().glob(pattern)):
        if path.is_file():
            digest.update(bytes(path) + path.read_bytes())
    return digest.hexdigest()


def _pip(*arguments: str) -> bool:
    command = [str(_PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    return not subprocess.run([*command, *arguments], stdout=sys.stderr).returncode


def _pinned() -> list[str]:
    """Return pip's flags. It must take wheels, or it might compile a library for an hour."""
    text = "".join(Path(path).read_text(encoding="utf-8") for path in _PINS.values())
    # Jazzy's empy has no wheel, and is only Python. pip forgets an exception to `:all:` in a build.
    names = set(re.findall(r"(?m)^([\w-]+)==", text)) - {"empy"}
    return [*map("=".join, _PINS.items()), f"--only-binary={','.join(sorted(names))}"]


def _install(extras: list[str]) -> None:
    project = ("--editable", f".[{','.join(extras)}]")
    # An older pip cannot pin what a build needs.
    if _pip("--upgrade", "--constraint", "pins/install.txt", "pip"):
        if _pip(*_pinned(), *project):
            return
        if not os.environ.get("CI"):  # there, pins that do not install are a fault
            _say("The pinned versions did not install here; trying those that have wheels")
            if _pip("--prefer-binary", *project):
                return
    sys.exit(f"pip could not install into {VENV}; mend what it reports above, and run make again")


def main(extras: list[str]) -> None:
    """Install with these extras, unless that has been done and nothing has changed since."""
    supported, version = supported_pythons(), f"3.{sys.version_info[1]}"
    if version not in supported:
        sys.exit(
            f"this is Python {version}, and Robot Dancer needs {supported[0]} to {supported[-1]}; "
            "name one, as in `make demo PYTHON=python3.12`"
        )
    prepare_venv()
    before = _record()
    wanted: dict[str, Any] = {
        "folder": str(Path.cwd()),
        "inputs": _digest(),
        "extras": sorted({*extras, *before.get("extras", ())}),
        # Only here are there ROS wheels to compile against. A Mac's `cc` might open a dialogue.
        "compiler": sys.platform == "linux" and os.uname().machine == "x86_64" and can_compile(),
    }
    if wanted != before:
        _say(f"Installing into {VENV}; the first time takes a few minutes")
        _RECORD.write_text(json.dumps({**before, "inputs": "interrupted"}), encoding="utf-8")
        _install(wanted["extras"])
        _RECORD.write_text(json.dumps(wanted), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
