"""Renew pins/, for every Python and system that we support: `make pins`.

Each pair is resolved by itself, from wheels alone. One resolution for all would choose releases
that the older Macs would have to compile.
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from tools.install import supported_pythons


class System(NamedTuple):
    """A system as uv names it, and as a requirement's marker does."""

    target: str
    platform: str
    machine: str

    @property
    def marker(self) -> str:
        """What holds on it. An x86-64 Python on Windows for ARM calls its machine ARM64."""
        machine = f" and platform_machine == '{self.machine}'" * (self.platform != "win32")
        return f"sys_platform == '{self.platform}'{machine}"


LINUX = System("x86_64-manylinux_2_35", "linux", "x86_64")
INTEL_MAC = System("x86_64-apple-darwin", "darwin", "x86_64")
SYSTEMS = (
    LINUX,
    System("aarch64-manylinux_2_35", "linux", "aarch64"),
    System("aarch64-apple-darwin", "darwin", "arm64"),
    INTEL_MAC,
    System("x86_64-pc-windows-msvc", "win32", "AMD64"),
)
_OLDEST_MACOS = "13.0"
# uv ignores an upper limit on Python, and pip does not. LiteRT needs this, whose 1.3 stops at 3.10.
_REFUSED_BY_PIP = ("backports-strenum<1.3",)
_HEAD = "# Written by `make pins`. These are constraints: a line installs nothing by itself.\n"

Setup = tuple[System, str]
"""A system and a Python version."""


def setups() -> list[Setup]:
    """Return all that we support. numba has no release for Python 3.14 on an Intel Mac."""
    pairs = [(system, python) for system in SYSTEMS for python in supported_pythons()]
    return [pair for pair in pairs if pair != (INTEL_MAC, "3.14")]


def requirements() -> dict[str, list[str]]:
    """Return what each file of pins must satisfy, by its stem."""
    content = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
    project = content["project"]
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    others = [line for line in extras if not line.startswith(project["name"])]
    # The back end asks for these two only where the system has none that will do.
    build_tools = [f"cmake{content['tool']['scikit-build']['cmake']['version']}", "ninja"]
    colcon = [sys.executable, "docker/requirements.py", "--ros-wheels"]
    return {
        "install": [*project["dependencies"], *others, "pip>=25.3", *_REFUSED_BY_PIP],
        "build": [*content["build-system"]["requires"], *build_tools],
        "colcon": subprocess.check_output(colcon, text=True).splitlines(),
    }


def _resolve(lines: list[str], system: System, python: str) -> list[tuple[str, str]]:
    command = [
        *("uv", "pip", "compile", "-", "--quiet", "--no-config", "--no-header", "--no-annotate"),
        *("--python", sys.executable, "--python-version", python),
        *("--python-platform", system.target, "--only-binary", ":all:", "--no-binary", "empy"),
    ]
    variables = os.environ | {"MACOSX_DEPLOYMENT_TARGET": _OLDEST_MACOS}
    resolved = subprocess.run(
        command, input="\n".join(lines), stdout=subprocess.PIPE, text=True, env=variables
    )
    if resolved.returncode:
        sys.exit(f"nothing fits Python {python} on {system.target}; see above")
    return re.findall(r"^([\w.-]+)==(\S+)$", resolved.stdout, re.MULTILINE)


def _marker(chosen: list[Setup], among: list[Setup]) -> str:
    """Word a marker that holds on the chosen setups, and on no other of those given."""

    def on_pythons(setups: list[Setup]) -> str:
        return f"python_version in '{' '.join(sorted({python for _, python in setups}))}'"

    pythons = {python for _, python in chosen}
    if chosen == [setup for setup in among if setup[1] in pythons]:
        return on_pythons(chosen)
    terms = []
    for system in dict.fromkeys(system for system, _ in chosen):
        own, every = ([each for each in group if each[0] == system] for group in (chosen, among))
        terms.append(system.marker + f" and {on_pythons(own)}" * (own != every))
    return " or ".join(terms)


def _pins(lines: list[str], wanted: list[Setup]) -> str:
    users: dict[str, dict[str, list[Setup]]] = defaultdict(lambda: defaultdict(list))
    for setup in wanted:
        for name, version in _resolve(lines, *setup):
            users[name][version].append(setup)
    text = _HEAD
    for name, versions in sorted(users.items()):
        among = [setup for setup in wanted if any(setup in each for each in versions.values())]
        for version, chosen in versions.items():
            text += f"{name}=={version}{f'; {_marker(chosen, among)}' * (chosen != among)}\n"
    return text


def main() -> None:
    """Write every file, or none."""
    if not shutil.which("uv"):
        sys.exit("uv is missing; install it, as with `pipx install uv`")
    linux = [setup for setup in setups() if setup[0] == LINUX]
    texts = {
        stem: _pins(lines, linux if stem == "colcon" else setups())
        for stem, lines in requirements().items()
    }
    for stem, text in texts.items():
        Path("pins", f"{stem}.txt").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
