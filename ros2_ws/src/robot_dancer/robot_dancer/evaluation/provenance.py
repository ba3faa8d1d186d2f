"""What made a result: the version, the settings, and each input by its content."""

import hashlib
import platform
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import robot_dancer
from robot_dancer.settings import Settings

_LIBRARIES = ("mir_eval", "numba", "numpy", "scipy")
_DEFAULTS = Settings().sections()


def _digest_of(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in files:
        with path.open("rb") as file:
            while data := file.read(2**20):
                digest.update(data)
    return digest.hexdigest()


def sha256(path: Path) -> str:
    """Return a file's SHA-256, or that of a bag's files joined in order of name.

    It is empty for a stream, which reading would use up, and for what cannot be read.
    """
    with suppress(OSError, ValueError):
        inside = sorted(path.iterdir()) if path.is_dir() else [path]
        if files := [each for each in inside if each.is_file()]:
            return _digest_of(files)
    return ""


@cache
def exact_version() -> str:
    """Return the release, and a digest of the code and models, which tells two checkouts apart."""
    package = Path(robot_dancer.__file__).parent
    files = sorted([*package.rglob("*.py"), *package.rglob("*.npz")], key=Path.as_posix)
    return f"{robot_dancer.__version__}+{_digest_of(files)[:10]}"


def changed_settings(settings: Settings) -> dict[str, object]:
    """Return the parameters that are not at their defaults, by their full names."""
    return {
        f"{node}.{name}": value
        for node, section in settings.sections().items()
        if section != _DEFAULTS[node]
        for name, value in vars(section).items()
        if value != getattr(_DEFAULTS[node], name)
    }


class Provenance(NamedTuple):
    """The same for every row of a result.

    Attributes:
        version: Of Robot Dancer.
        libraries: The versions of Python, and of the libraries that bear most on a score.
        command: The command line.
        settings: The parameters that were not at their defaults.
        shared: The SHA-256 of each file that bears on all clips: room, noise, models, trackers.
        clips: That of each sound, result, annotation and dancer.
    """

    version: str
    libraries: dict[str, str]
    command: str
    settings: dict[str, object]
    shared: dict[Path, str]
    clips: dict[Path, str]

    @classmethod
    def of(
        cls, command: str, settings: Settings, shared: Iterable[Path], clips: Iterable[Path]
    ) -> "Provenance":
        """Read every input once."""
        libraries = {"python": platform.python_version()} | {n: version(n) for n in _LIBRARIES}
        digests = ({path: sha256(path) for path in dict.fromkeys(each)} for each in (shared, clips))
        return cls(exact_version(), libraries, command, changed_settings(settings), *digests)

    def as_data(self) -> dict[str, object]:
        """Return it for JSON."""
        inputs = {str(path): digest for path, digest in (self.shared | self.clips).items()}
        fields = {name: getattr(self, name) for name in ("version", "libraries", "command")}
        return fields | {"settings": self.settings, "inputs": inputs}

    def lines(self) -> list[str]:
        """Return it for a comment, with the inputs as `sha256sum` prints them."""
        libraries = ", ".join(f"{name} {number}" for name, number in self.libraries.items())
        return [
            f"Robot Dancer {self.version}, with {libraries}",
            f"Command: {self.command}",
            f"Settings: {worded(self.settings)}",
            "Inputs, by SHA-256:",
            *(f"{digest or '-'}  {path}" for path, digest in (self.shared | self.clips).items()),
        ]


def worded(settings: dict[str, object]) -> str:
    """Write changed parameters as `--set` takes them."""
    values = (
        f"{name}={str(value).lower() if isinstance(value, bool) else value}"
        for name, value in settings.items()
    )
    return "; ".join(values) or "defaults"
