"""Rows of numbers and labels, however people save them."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import MAX_TEXT_BYTES, read_text

LONGEST_TABLE = 128 * 2**20
"""Bytes in a table of pitches, which has a row every 10 ms."""

Row = tuple[int, list[str]]
"""A line's number, and its cells."""

_LATEST = 1e6
"""Seconds."""
_HEADER_LINES = 4
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|[A-Z]+[!?])$")
# Comments, code fences, and the line that Audacity gives to a label's band of frequencies.
_NOT_DATA = ("#", "```", "\\")
_LEADING_COLUMNS = [
    re.compile(rf"({names})([ _]?(time|s|sec|seconds|hz|\(.*\)))?", re.IGNORECASE)
    for names in ("time|times|seconds|start|onset", "end|offset", "frequency|freq|f0", "confidence")
]


def read_annotation(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    """Read text whose numbers and labels are ASCII, so that any code page will do for the rest."""
    return read_text(path, limit, "latin-1")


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


def _column_order(header: str) -> tuple[int, list[int]]:
    """Return how many columns a header names, and which to read in what order; none if unknown."""
    names = [name.strip(" \"'") for name in re.split(r"[\t;,]", header)]
    time, end, frequency, confidence = (
        [n for n, name in enumerate(names) if pattern.fullmatch(name)][:1]
        for pattern in _LEADING_COLUMNS
    )
    if time and frequency and confidence:
        return len(names), time + frequency + confidence
    # The column with no name is the index that pandas writes.
    rest = [n for n, name in enumerate(names) if name and n not in time + end]
    return (len(names), time + end + rest) if time else (0, [])


def rows_in(text: str) -> Iterator[Row]:
    """Yield each line's number and cells, past blank lines, comments and a header.

    If the header names the time's column, that comes first, and then the end's.
    """
    started = skipped = False
    indents = set[bool]()
    columns, order = 0, list[int]()
    for number, line in enumerate(text.split("\n"), 1):
        cells = _cells(line)
        if not cells or (cells[0].startswith(_NOT_DATA) and not _SPREADSHEET_ERROR.match(cells[0])):
            continue
        if started or number > _HEADER_LINES or any(map(is_number, cells)) or line[0].isdigit():
            if line.lstrip().startswith((",", ";")):
                raise RobotDancerError(f"line {number} has no time; fill it in or remove the line")
            started = True
            indents.add(line.startswith("\t"))
            if len(indents) > 1:
                raise RobotDancerError(f"line {number} or one before it has no time; fill it in")
            yield number, [cells[n] for n in order] if len(cells) == columns else cells
        else:
            skipped, (columns, order) = True, _column_order(line)
    if skipped and not started:
        raise RobotDancerError("has no line that starts with a time; check the path")


def seconds_in(cell: str, line: int) -> float:
    """Read a time, or say which line lacks one."""
    if not is_number(cell) or not abs(float(cell)) < _LATEST:
        raise RobotDancerError(f"line {line}: '{cell[:20]}' is not a time; write seconds, as 1.25")
    return float(cell)
