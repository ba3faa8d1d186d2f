"""The names of a routine's files."""

from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming

SUFFIX = ".routine.yaml"
ANALYSIS, FINGERPRINT = ".analysis.npz", ".fingerprint.npz"


def is_routine(path: Path) -> bool:
    """Tell a routine from a song, by its name."""
    return path.suffix.lower() in (".yaml", ".yml") and not path.is_dir()


def routine_name(path: Path) -> str:
    """Return `waltz` for `show/waltz.routine.yaml`."""
    return path.stem[: -len(".routine")] if path.stem.lower().endswith(".routine") else path.stem


def beside(path: Path, suffix: str) -> Path:
    """Return the file that has a routine's name and folder, and another suffix."""
    return path.with_name(routine_name(path) + suffix)


def routines_in(folder: Path) -> list[Path]:
    """List a folder's routines by name, without hidden ones."""
    with blaming(folder):
        names = (path for path in folder.iterdir() if path.name[0] != ".")
        return sorted(path for path in names if path.name.lower().endswith(SUFFIX))


def routine_paths(path: Path) -> list[Path]:
    """Return a routine, or those in a folder.

    Raises:
        RobotDancerError: If that gives none.
    """
    if path.is_dir():
        if not (found := routines_in(path)):
            raise RobotDancerError(f"{path}: holds no *{SUFFIX}; make some with `rehearse`")
        return found
    with blaming(path):
        path.stat()
        if not is_routine(path):
            raise RobotDancerError(f"is not a *{SUFFIX}; make one with `rehearse`")
    return [path]
