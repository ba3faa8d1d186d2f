"""Keep a command from writing over anything that it was given."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.settings import Settings


def named_files(params: Path | None, settings: "Settings") -> list[Path | None]:
    """Return the parameter file, and whatever a parameter's free text may be the name of."""
    texts = (
        getattr(section, name)
        for section in settings.sections().values()
        for name, parameter in section.parameters().items()
        if isinstance(parameter.default, str) and not parameter.choices
    )
    return [params, *(Path(text) for text in texts if text)]


def dancer_files(sounds: Iterable[Path], skeleton: Path | None) -> Iterator[Path]:
    """Yield the take or the video that `--skeleton` gives each sound."""
    if skeleton:
        from robot_dancer.chain.dancers import dancer_path

        for sound in sounds:
            with suppress(RobotDancerError):  # said when that sound's turn comes
                yield dancer_path(sound, skeleton)


def _status(path: Path) -> os.stat_result | None:
    with suppress(OSError, ValueError):
        return os.fstat(sys.stdin.fileno()) if str(path) == "-" else path.stat()
    return None


def refuse_overwriting(output: Path | None, inputs: Iterable[Path | None]) -> None:
    """Raise if the output is one of the inputs, by any name or link, or in a bag that is one."""
    if not (output and (written := _status(output)) and output.is_file()):
        return
    for path in filter(None, inputs):
        is_bag = _status(path / "metadata.yaml")
        for each in path.iterdir() if is_bag else [path]:
            if (read := _status(each)) and os.path.samestat(read, written):
                raise RobotDancerError(f"{output}: is also an input; choose another output")
