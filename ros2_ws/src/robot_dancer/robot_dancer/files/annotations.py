"""Beat and chord files, as we write them and as people save them."""

import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, read_text

_LATEST = 1e6


class Span(NamedTuple):
    """A label that holds from `start` to `end`, in seconds."""

    start: float
    end: float
    label: str


def _cells(line: str) -> list[str]:
    """Split on tabs or semicolons, where a comma is a decimal one, or else on commas or spaces."""
    if re.search(r"[\t;]", line):
        cells = [
            re.sub(r"^(\W*\d+),(\d+\W*)$", r"\1.\2", cell) for cell in re.split(r"[\t;]", line)
        ]
    else:
        # The commas of C:(1,3,5) separate nothing.
        cells = re.findall(r"(?:\([^()]*\)|[^\s,])+", line)
    return [cell for raw in cells if (cell := raw.strip().strip("\"'"))]


def _is_number(cell: str) -> bool:
    try:
        return math.isfinite(float(cell))
    except ValueError:
        return False


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Yield each line's number and cells, past blank lines, comments and a header."""
    started = skipped = False
    for number, line in enumerate(read_text(path).split("\n"), 1):
        cells = _cells(line)
        if not cells or cells[0].startswith("#"):
            continue
        if line.lstrip().startswith((",", ";")):
            raise RobotDancerError(f"line {number} has no time; fill it in or remove the line")
        if started or number > 4 or any(map(_is_number, cells)):
            started = True
            yield number, cells
        else:
            skipped = True
    if skipped and not started:
        raise RobotDancerError("has no line that starts with a time; check the path")


def _seconds(cell: str, line: int) -> float:
    if not _is_number(cell) or not abs(float(cell)) < _LATEST:
        raise RobotDancerError(f"line {line}: '{cell[:20]}' is not a time; write seconds, as 1.25")
    return float(cell)


def read_beats(path: Path) -> Floats:
    """Return [N, (seconds, bar position)] in order of time; an unknown position is 0."""
    beats = []
    with blaming(path):
        for line, cells in _rows(path):
            position = float(cells[1]) if len(cells) > 1 and _is_number(cells[1]) else 0.0
            if position > 32 and "." not in cells[0]:
                raise RobotDancerError(f"line {line} seems to have a decimal comma; use a point")
            if not position.is_integer() and cells[0].isdigit():
                raise RobotDancerError(f"line {line} seems to be swapped; put the seconds first")
            beats.append((_seconds(cells[0], line), position if position.is_integer() else 0))
    return np.array(sorted(beats), dtype=float).reshape(-1, 2)


def read_spans(path: Path) -> list[Span]:
    """Read a .lab file, in order of time."""
    spans = []
    with blaming(path):
        for line, cells in _rows(path):
            if len(cells) < 3 or _is_number(cells[2]):
                raise RobotDancerError(f"line {line} must hold a start, an end and a chord")
            span = Span(_seconds(cells[0], line), _seconds(cells[1], line), cells[2])
            if span.end < span.start:
                raise RobotDancerError(f"line {line} ends before it starts; swap the times")
            spans.append(span)
    return sorted(spans)


def format_beats(beats: Iterable[Beat]) -> Iterator[str]:
    """Yield the lines of a .beats file."""
    return (f"{beat.time:.3f}\t{beat.bar_position}\n" for beat in beats)


def format_spans(spans: Iterable[Span]) -> Iterator[str]:
    """Yield the lines of a .lab file."""
    return (f"{start:.3f}\t{end:.3f}\t{label}\n" for start, end, label in spans)
