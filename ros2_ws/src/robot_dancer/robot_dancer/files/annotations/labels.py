"""Beat, chord and key files, as we write them and as people save them."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, blaming, warn
from robot_dancer.files.annotations import jams
from robot_dancer.files.annotations.beat_tables import bar_positions, beats_in
from robot_dancer.files.annotations.chord_symbols import in_harte_syntax
from robot_dancer.files.annotations.jams import Observation
from robot_dancer.files.annotations.table import (
    Row,
    is_number,
    read_annotation,
    rows_in,
    seconds_in,
)
from robot_dancer.harmony import Key

JAMS_NAMESPACES = {".beats": "beat", ".lab": "chord", ".key": "key_mode"}
"""The kind of JAMS annotation that says the same as each of our files."""

_QUALITY_WORD = re.compile(r"(major|minor|maj|min|dim|aug|sus|m)?\d{0,2}", re.IGNORECASE)
_MAJOR_MODES = re.compile(r"ionian|mixolydian|lydian", re.IGNORECASE)
_MINOR_MODES = re.compile(r"aeolian|dorian|phrygian|locrian", re.IGNORECASE)
_SHORTEST_KEY = 5.0
"""Seconds. Labels that typically change sooner are chords."""


class Span(NamedTuple):
    """A label that holds for a stretch of time.

    Attributes:
        start: In seconds.
        end: In seconds.
        label: A chord in Harte syntax, a key or a move.

    Example:
        >>> Span(0.0, 2.5, "A:min").label
        'A:min'
    """

    start: float
    end: float
    label: str


def read_beats(path: AnyPath) -> Floats:
    r"""Read beats from a table, from Audacity's or Sonic Visualiser's labels, or from JAMS.

    Args:
        path: The file, which is known by its content.

    Returns:
        [N, (seconds, position in the bar)] in order of time. 1 is the downbeat, and 0 is unknown.

    Raises:
        RobotDancerError: If the file cannot be read, naming the line at fault.

    Example:
        >>> _ = Path("taps.csv").write_text("0.5,1.4\n1.0,2.1\n1.5,2.2")  # seconds, bar.beat
        >>> read_beats("taps.csv").tolist()
        [[0.5, 4.0], [1.0, 1.0], [1.5, 2.0]]
    """
    path = as_path(path)
    with blaming(path):
        if jams.is_jams(text := read_annotation(path)):
            found = jams.first_annotation(path, text, ("beat_position", "beat"))
            places = [str(v.get("position") if isinstance(v, dict) else v) for *_, v in found]
            beats = list(zip([each.time for each in found], bar_positions([places]), strict=True))
        else:
            beats = beats_in(list(rows_in(text)), partial(warn, path))
    return np.array(beats, dtype=float).reshape(-1, 2)


def _spans_from_starts(path: Path, rows: list[Row]) -> list[Span]:
    """Let each label hold until the next, as Chordino's do."""
    marks = sorted((seconds_in(cells[0], line), _label(cells[1:])) for line, cells in rows)
    if in_harte_syntax(marks[-1][1]) != "N":
        warn(path, f"its last label, {marks[-1][1]}, has no end and is left out; end it with N")
    return [Span(start, end, label) for (start, label), (end, _) in pairwise(marks)]


def _label(cells: list[str]) -> str:
    """Keep `A minor` together, and drop any other column."""
    two_words = len(cells) > 1 and not is_number(cells[1]) and _QUALITY_WORD.fullmatch(cells[1])
    return " ".join(cells[: 2 if two_words else 1])


def _span(line: int, cells: list[str], label: str) -> Span:
    span = Span(seconds_in(cells[0], line), seconds_in(cells[1], line), label)
    if span.end < span.start:
        raise RobotDancerError(f"line {line} ends before it starts; give a start, then an end")
    return span


def _spans_in_jams(path: Path, text: str, *namespaces: str) -> list[Span]:
    found = jams.first_annotation(path, text, namespaces)
    return [Span(time, time + max(0, duration), str(value)) for time, duration, value in found]


def read_spans(path: AnyPath) -> list[Span]:
    r"""Read chords from a .lab file, from another table or from JAMS.

    Args:
        path: The file. A row is a start, an end and a label, or else only a start and a label.

    Returns:
        The spans in order of time. Lead-sheet symbols are put into Harte syntax.

    Raises:
        RobotDancerError: If the file cannot be read, naming the line at fault.

    Example:
        >>> _ = Path("song.lab").write_text("0 2 F#m7\n2 4 C:maj")
        >>> [span.label for span in read_spans("song.lab")]
        ['F#:min7', 'C:maj']
    """
    path = as_path(path)
    with blaming(path):
        if jams.is_jams(text := read_annotation(path)):
            spans = _spans_in_jams(path, text, "chord", "chord_harte")
        elif len(rows := list(rows_in(text))) > 1 and all(
            len(cells) > 1 and cells[1][0].isalpha() for _, cells in rows
        ):
            spans = _spans_from_starts(path, rows)
        else:
            for line, cells in rows:
                if len(cells) < 3 or is_number(cells[2]):
                    raise RobotDancerError(f"line {line} must hold a start, an end and a chord")
            spans = [_span(line, cells, _label(cells[2:])) for line, cells in rows]
    return sorted(span._replace(label=in_harte_syntax(span.label)) for span in spans)


def _key_named(label: str) -> Key:
    """A church mode counts as major or minor by its third."""
    if label.lower() == "silence" or label.endswith(":modal"):
        return Key()
    return Key.from_label(_MINOR_MODES.sub("minor", _MAJOR_MODES.sub("major", label)))


def _longest_key(spans: list[Span]) -> Key:
    lengths = [span.end - span.start for span in spans]
    if len(spans) > 3 and statistics.median(lengths) < _SHORTEST_KEY:
        raise RobotDancerError("changes too often to hold keys; check that it is not of chords")
    seconds = defaultdict[Key, float](float)
    for span, length in zip(spans, lengths, strict=True):
        seconds[_key_named(span.label)] += length
    return max(seconds, key=lambda key: (key != Key(), seconds[key]))


def read_key(path: AnyPath) -> Key:
    r"""Read a key from a .key file, from timed keys as Isophonics gives them, or from JAMS.

    Args:
        path: The file. Blank lines, comments and a header are passed over.

    Returns:
        The key; of several, the one that holds longest.

    Raises:
        RobotDancerError: If the file names no key.

    Example:
        >>> _ = Path("song.lab").write_text("0 1 Silence\n1 90 Key E:minor\n90 120 Key G")
        >>> read_key("song.lab").label
        'E minor'
    """
    path = as_path(path)
    with blaming(path):
        if jams.is_jams(text := read_annotation(path)):
            return _longest_key(_spans_in_jams(path, text, "key_mode"))
        if re.search(r"""^[\s"']*[\d.]""", text, re.MULTILINE) and (rows := list(rows_in(text))):
            spans = []
            for line, cells in rows:
                if not (words := [cell for cell in cells[2:] if cell.lower() != "key"]):
                    raise RobotDancerError(f"line {line} must hold a start, an end and a key")
                spans.append(_span(line, cells, " ".join(words)))
            return _longest_key(spans)
        lines = (line.strip().strip("\"'") for line in text.split("\n"))
        named = [line for line in lines if line and line[0] != "#" and line[:3].lower() != "key"]
        if len(named) != 1:
            raise RobotDancerError("must name one key, as F# minor")
        return _key_named(named[0])


def format_beats(beats: Iterable[Beat]) -> Iterator[str]:
    """Yield the lines of a .beats file."""
    return (f"{beat.time:.3f}\t{beat.bar_position}\n" for beat in beats)


def format_spans(spans: Iterable[Span]) -> Iterator[str]:
    """Yield the lines of a .lab file."""
    return (f"{start:.3f}\t{end:.3f}\t{label}\n" for start, end, label in spans)


def write_as_jams(path: Path, suffix: str, text: str, duration: float) -> None:
    """Write the text of our .beats, .lab or .key file as JAMS, for `duration` seconds of sound."""
    rows = [line.split("\t") for line in text.splitlines()]
    if suffix == ".beats":
        found = [Observation(max(0, float(time)), 0, int(place) or None) for time, place in rows]
    elif suffix == ".lab":
        found = [Observation(float(a), float(b) - float(a), label) for a, b, label in rows]
    else:
        found = [Observation(0, duration, text.strip().replace(" ", ":").replace("X", "N"))]
    jams.write_jams(path, JAMS_NAMESPACES[suffix], found, duration)
