"""Work out which cells of a table are the beats' times, and which their places in the bar."""

import re
import statistics
from collections.abc import Callable, Sequence
from itertools import pairwise

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.annotations.table import Row, is_number, seconds_in

_MOST_BEATS_IN_A_BAR = 32
_SLOWEST_BEAT = 20.0
"""Seconds. Beats that are typically further apart are counted in milliseconds or samples."""
_ROUNDING = 0.011
"""Seconds by which one label's end may pass the next one's start."""
_BAR_AND_BEAT = re.compile(r"(-?\d{1,6})[.:|](\d{1,2})(?:[.:|]\d+)*")
_DOWNBEAT = re.compile(r"(db|downbeat)\b", re.IGNORECASE)


def _is_whole(cell: str) -> bool:
    return is_number(cell) and float(cell).is_integer()


def _rises(cells: Sequence[str]) -> bool:
    return all(map(is_number, cells)) and all(a < b for a, b in pairwise(map(float, cells)))


def _one_beat_to_a_row(rows: list[Row], warn: Callable[[str], None]) -> list[Row]:
    """Turn times that run along a row, as MIREX's do, into a column."""
    line, first = rows[0]
    along = len(first) > 3 or (len(rows) == 1 and len(first) > 1 and not _is_whole(first[-1]))
    if not (along and _rises(first)) or (len(rows) > 1 and all(map(_is_whole, first[1:]))):
        return rows
    if len(rows) == 2 and len(rows[1][1]) == len(first) and not _rises(rows[1][1]):
        return [(line, list(pair)) for pair in zip(first, rows[1][1], strict=True)]
    if not _rises([cell for _, cells in rows for cell in cells]):
        if not all(_rises(cells) for _, cells in rows):
            return rows
        warn(f"holds {len(rows)} rows of beats, and the first is used")
        rows = rows[:1]
    return [(line, [cell]) for line, cells in rows for cell in cells]


def _holds_ends(times: list[float], cells: list[str]) -> bool:
    """Tell whether a column is where each label ends, as Audacity's second is."""
    return all(
        is_number(cell) and time <= float(cell) <= max(time, following) + _ROUNDING
        for time, cell, following in zip(times, cells, [*times[1:], float("inf")], strict=True)
    )


def _bar_and_beat(cells: list[str]) -> list[int] | None:
    """Read labels such as 12.3, if they count as bars and beats do and are not just decimals."""
    matches = [_BAR_AND_BEAT.fullmatch(cell) for cell in cells]
    labels = [(int(match[1]), int(match[2])) if match else (0, 0) for match in matches]
    steps = [after in ((bar, beat + 1), (bar + 1, 1)) for (bar, beat), after in pairwise(labels)]
    counts = sum(steps) > len(steps) / 2 and any(beat == 1 for _, beat in labels)
    return [beat for _, beat in labels] if counts else None


def _positions(cells: list[str]) -> list[int]:
    """Read one column as places in the bar, with 0 for those that it does not give."""
    if counted := _bar_and_beat(cells):
        return counted
    if any(is_number(cell) and not _is_whole(cell) for cell in cells):
        return [0] * len(cells)  # a confidence or a tempo
    found = [int(float(c)) if is_number(c) else int(bool(_DOWNBEAT.match(c))) for c in cells]
    if max(found) > _MOST_BEATS_IN_A_BAR:
        return [0] * len(cells)  # a count of all the beats, or of bars
    before_one = [before for before, place in pairwise(found) if place == 1]
    from_zero = max(found) > 1 and len(before_one) > 1 and not any(before_one)
    return [max(0, place + from_zero) for place in found]


def _likeness_to_bars(positions: list[int]) -> int:
    """Count the steps that go on to the next beat or, worth more, back to the first."""
    return sum((b == a + 1) + 2 * (b == 1 and a != 1) for a, b in pairwise(positions))


def bar_positions(columns: Sequence[list[str]]) -> list[int]:
    """Return the places in the bar from whichever column is most like them."""
    return max(map(_positions, columns), key=_likeness_to_bars)


def beats_in(rows: list[Row], warn: Callable[[str], None]) -> list[tuple[float, int]]:
    """Return (seconds, place in the bar) in order of time; an unknown place is 0."""
    if not rows:
        return []
    rows = _one_beat_to_a_row(rows, warn)
    whole_times = all(cells[0].isdigit() for _, cells in rows)
    counts_bars = whole_times and _bar_and_beat([cells[-1] for _, cells in rows])
    for line, cells in rows:
        seconds_in(cells[0], line)
        if whole_times and len(cells) > 1 and is_number(cells[1]):
            if not _is_whole(cells[1]) and not counts_bars:
                raise RobotDancerError(f"line {line} seems to be swapped; put the seconds first")
            if float(cells[1]) > _MOST_BEATS_IN_A_BAR and cells[1] != cells[0]:
                raise RobotDancerError(f"line {line} seems to have a decimal comma; use a point")
    table = sorted((cells for _, cells in rows), key=lambda cells: float(cells[0]))
    times = [float(cells[0]) for cells in table]
    if len(times) > 2 and statistics.median(b - a for a, b in pairwise(times)) > _SLOWEST_BEAT:
        raise RobotDancerError("its times seem to be milliseconds or samples; write seconds")
    columns = [
        [cells[column] if column < len(cells) else "" for cells in table]
        for column in range(1, min(6, max(2, *map(len, table))))
    ]
    points = all(
        is_number(end) and float(end) == t for t, end in zip(times, columns[0], strict=True)
    )
    if points or (len(columns) > 1 and _holds_ends(times, columns[0])):
        columns[0] = [""] * len(times)
    return list(zip(times, bar_positions(columns), strict=True))
