"""Beat, chord and key files, as we write them and as people save them."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, read_text
from robot_dancer.files.table import is_number, rows_of, seconds_in
from robot_dancer.harmony import Key
from robot_dancer.harmony.chord import ACCIDENTALS


class Span(NamedTuple):
    """A label that holds from `start` to `end`, in seconds."""

    start: float
    end: float
    label: str


def read_beats(path: Path) -> Floats:
    """Return [N, (seconds, bar position)] in order of time; an unknown position is 0."""
    beats = []
    with blaming(path):
        for line, cells in rows_of(path):
            position = float(cells[1]) if len(cells) > 1 and is_number(cells[1]) else 0.0
            if position > 32 and "." not in cells[0]:
                raise RobotDancerError(f"line {line} seems to have a decimal comma; use a point")
            if not position.is_integer() and cells[0].isdigit():
                raise RobotDancerError(f"line {line} seems to be swapped; put the seconds first")
            beats.append((seconds_in(cells[0], line), position if position.is_integer() else 0))
    return np.array(sorted(beats), dtype=float).reshape(-1, 2)


def read_spans(path: Path) -> list[Span]:
    """Read a .lab file, in order of time."""
    spans = []
    with blaming(path):
        for line, cells in rows_of(path):
            if len(cells) < 3 or is_number(cells[2]):
                raise RobotDancerError(f"line {line} must hold a start, an end and a chord")
            span = Span(
                seconds_in(cells[0], line),
                seconds_in(cells[1], line),
                cells[2].translate(ACCIDENTALS),
            )
            if span.end < span.start:
                raise RobotDancerError(f"line {line} ends before it starts; swap the times")
            spans.append(span)
    return sorted(spans)


def read_key(path: Path) -> Key:
    """Read a .key file, past blank lines, comments and a header."""
    with blaming(path):
        lines = (line.strip().strip("\"'") for line in read_text(path).split("\n"))
        named = [line for line in lines if line and line[0] != "#" and line[:3].lower() != "key"]
        if len(named) != 1:
            raise RobotDancerError("must name one key, as F# minor")
        return Key.from_label(named[0])


def format_beats(beats: Iterable[Beat]) -> Iterator[str]:
    """Yield the lines of a .beats file."""
    return (f"{beat.time:.3f}\t{beat.bar_position}\n" for beat in beats)


def format_spans(spans: Iterable[Span]) -> Iterator[str]:
    """Yield the lines of a .lab file."""
    return (f"{start:.3f}\t{end:.3f}\t{label}\n" for start, end, label in spans)
