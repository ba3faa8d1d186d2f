"""How to get a device's library, on this Python and this machine."""

import importlib.util
import platform
import shlex
import sys
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError

_LINUX_PC, _APPLE_SILICON, _INTEL_MAC = "linux x86_64", "darwin arm64", "darwin x86_64"


class Extra(NamedTuple):
    """An extra of pyproject.toml.

    Attributes:
        requirements: As pip takes them. The first is the one that may have no wheel.
        newest_python: The last version for which it has one, if there is a last.
        only_on: The systems for which it has one, if not all.
        never_on: Those for which it has none.
    """

    requirements: tuple[str, ...]
    newest_python: tuple[int, int] | None = None
    only_on: tuple[str, ...] = ()
    never_on: tuple[str, ...] = ()


EXTRAS = {
    "camera": Extra(
        ("ai-edge-litert>=2", "flatbuffers", "platformdirs>=3"), never_on=(_INTEL_MAC,)
    ),
    "kinect": Extra(("pyk4a-bundle==1.5.0", "numpy<2"), (3, 12), (_LINUX_PC, "win32 AMD64")),
    "midi": Extra(("python-rtmidi>=1.5",), (3, 12)),
    "nao": Extra(("qi>=3.1.5",), (3, 12), (_LINUX_PC, _APPLE_SILICON)),
}


def missing_extra(name: str) -> RobotDancerError:
    """Return the error for an extra that is not installed: the command for it, or why none will do.

    The command names this Python and the libraries, and not the project. So it is right from any
    folder, after pip, `make` or colcon, where installing the project would bring a second ROS.
    """
    extra, system = EXTRAS[name], f"{sys.platform} {platform.machine()}"
    problem, python = f"the `{name}` extra is missing", sys.version_info[:2]
    library = extra.requirements[0].partition("=")[0].rstrip(">")
    if system in extra.never_on or system not in (extra.only_on or [system]):
        return RobotDancerError(
            f"{problem}, as {library} has no wheel for {system}; use {_LINUX_PC}"
        )
    too_old = (name, system) == ("nao", _APPLE_SILICON) and python < (3, 12)
    if extra.newest_python and (python > extra.newest_python or too_old):
        return RobotDancerError(
            f"{problem}, as {library} has no wheel for Python {python[0]}.{python[1]}; "
            "install Robot Dancer on Python {}.{}".format(*extra.newest_python)
        )
    if importlib.util.find_spec("pip"):
        words = [sys.executable, "-m", "pip", "install", *extra.requirements]
    else:
        words = ["uv", "pip", "install", "--python", sys.executable, *extra.requirements]
    return RobotDancerError(f"{problem}; run {_as_typed(words)}")


def _as_typed(words: list[str]) -> str:
    if sys.platform == "win32":  # whose shells know only double quotes
        return " ".join(f'"{word}"' if set(word) & set(" <>") else word for word in words)
    return shlex.join(words)
