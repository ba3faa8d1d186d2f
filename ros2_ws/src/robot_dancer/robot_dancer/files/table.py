"""Rows of numbers and labels, however people save them."""

import math
import re
from collections.abc import Iterator

from robot_dancer.errors import RobotDancerError

LONGEST_TABLE = 128 * 2**20

Row = tuple[int, list[str]]
"""A line's number, and its cells."""

_LATEST = 1e6
_HEADER_LINES = 4
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|[A-Z]+[!?])$")


def _cells(line: str) -> list[str]:
    """Split on tabs or semicolons, where a comma is a decimal one, or else on commas or spaces."""
    if re.search(r"[\t;]", line):
        cells = [
            re.sub(r"^(\W*\d+),(\d+\W*)$", r"\1.\2", cell) for cell in re.split(r"[\t;]", line)
        ]
        if len(times := cells[0].split()) > 1 and is_number(times[0]):  # spaces, and then a tab
            cells[:1] = times
    else:
        # The commas of C:(1,3,5) separate nothing.
        cells = re.findall(r"(?:\([^()]*\)|[^\s,])+", line)
    return [cell for raw in cells if (cell := raw.strip().strip("\"'"))]


def is_number(cell: str) -> bool:
    """Tell whether a cell holds a finite number."""
    try:
        return math.isfinite(float(cell))
    except ValueError:
        return False


def rows_in(text: str) -> Iterator[Row]:
    """Yield each line's number and cells, past blank lines, comments and a header."""
    started = skipped = False
    indents = set[bool]()
    for number, line in enumerate(text.split("\n"), 1):
        cells = _cells(line)
        if not cells or (cells[0].startswith("#") and not _SPREADSHEET_ERROR.match(cells[0])):
            continue
        if cells[0] == "\\":  # Audacity gives a label's band of frequencies a line of its own
            continue
        if line.lstrip().startswith((",", ";")):
            raise RobotDancerError(f"line {number} has no time; fill it in or remove the line")
        if started or number > _HEADER_LINES or any(map(is_number, cells)):
            started = True
            indents.add(line.startswith("\t"))
            if len(indents) > 1:
                raise RobotDancerError(f"line {number} or one before it has no time; fill it in")
            yield number, cells
        else:
            skipped = True
    if skipped and not started:
        raise RobotDancerError("has no line that starts with a time; check the path")


def seconds_in(cell: str, line: int) -> float:
    """Read a time, or say which line lacks one."""
    if not is_number(cell) or not abs(float(cell)) < _LATEST:
        raise RobotDancerError(f"line {line}: '{cell[:20]}' is not a time; write seconds, as 1.25")
    return float(cell)
