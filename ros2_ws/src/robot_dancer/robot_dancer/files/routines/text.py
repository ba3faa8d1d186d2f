"""The text of a routine file, with the comments that a person wrote in the last one."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from robot_dancer.files.routines.document import FORMAT, Document
from robot_dancer.routine import BeatGrid, Routine
from robot_dancer.routine.plan import with_ends

_HEADING = (
    "# A routine for Robot Dancer. Edit it freely: rehearsing again keeps what you change.",
    "# `robot-dancer dance THIS_FILE -o X.png` checks it and draws it, and `-o X.mp4` films it.",
)
_ON_SECTIONS = (
    "# style: ballad, groove or lively. energy: 1 to 3. mode: auto, moves, mirror or mix.",
    "# A move lasts from its bar until the next; 9.3 is the third beat of bar 9. Instead of a",
    "# move's name, `hold` keeps the last pose, `stand` rests, and `auto` has one picked.",
)
_NOTES = {
    "tempo": "# same, half or double",
    "downbeat": "# moves the bar lines later by so many beats",
    "beats": "# a file of corrected beats",
    "move_file": "# a file of your own moves",
    "footwork": "# true lifts the feet, by default only in the simulator and in films",
    "tune": "# a MIDI or karaoke file to sing",
    "start": "# the bar of the first note, or auto, or seconds",
    "draft": "# tells your edits from the rest; leave it as it is",
}
_YOURS = "# yours"
_OURS = re.compile(
    "|".join(map(re.escape, (*_HEADING, *_ON_SECTIONS, *_NOTES.values())))
    + rf"|{_YOURS}(?=$|\s+#)|# \d+:\d\d\.\d, \d+ bars?, -?\d+ dB"
    + r"|# \d+ BPM, \d+ beats to the bar(, in \S+ m..or)?"
)
_PLAIN = re.compile(r"[^\W\d][\w .()/&'+-]*(?<! )")
_COMMENT_COLUMN = 26

_Anchor = tuple[str, int]
"""What a line gives, and the beat that it is about; -1 outside the sections."""


class _Line(NamedTuple):
    text: str
    anchor: _Anchor | None = None
    comment: str = ""


def _scalar(text: str) -> str:
    """Quote whatever YAML might take for something else."""
    plain = _PLAIN.fullmatch(text) and text.lower() not in ("null", "true", "false")
    quoted = json.dumps(text, ensure_ascii=False)
    quoted = "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)
    return text if plain or not text else quoted


def _field(name: str, value: object, indent: str = "") -> _Line:
    return _Line(f"{indent}{name}: {value}".rstrip(), (name, -1), _NOTES.get(name, ""))


def _head(routine: Routine, song: str) -> Iterator[_Line]:
    grid, sources, key = routine.grid, defaultdict(str, routine.sources), routine.heard.key
    facts = f"# {grid.tempo:.0f} BPM, {grid.metre} beats to the bar"
    yield from map(_Line, _HEADING)
    yield _field("format", FORMAT)
    yield _field("song", _scalar(song))._replace(
        comment=facts + f", in {key.label}" * bool(key.mode)
    )
    yield _field("tempo", routine.timing.tempo)
    yield _field("downbeat", f"{routine.timing.downbeat:g}")
    yield from (_field(name, _scalar(sources[name])) for name in ("beats", "move_file"))
    yield _field("footwork", str(routine.footwork).lower())
    yield _field("tune", "")
    if tune := routine.tune:
        start = grid.bars[tune.start] if isinstance(tune.start, int) else tune.start
        track = sources["track"] if sources["track"].isdecimal() else _scalar(sources["track"])
        values = {
            "file": _scalar(sources["tune"]),
            "track": track,
            "words": _scalar(sources["words"]),
        }
        for name, value in (values | {"start": start, "transpose": tune.transpose}).items():
            yield _field(name, value, "  ")


def _sections(routine: Routine) -> Iterator[_Line]:
    grid = routine.grid
    yield from map(_Line, ("", *_ON_SECTIONS))
    yield _field("sections", "")
    for section, end in with_ends(routine.sections, len(grid)):
        beat, bar = section.beat, grid.bars[section.beat]
        minutes, tenths = divmod(round(10 * max(0.0, float(grid.times[beat]))), 600)
        bars = max(1, grid.bars[end - 1] + 1 - max(1, bar))
        level = routine.heard.levels_between(grid.edges[[beat, end]])[0]
        facts = (
            f"# {minutes}:{tenths / 10:04.1f}, {bars} bar{'s' * int(bars > 1)}, {round(level)} dB"
        )
        yield _Line(f"  - bar: {bar}", ("bar", beat), facts)
        for name in ("name", "style", "energy", "mode"):
            value = section.energy if name == "energy" else _scalar(getattr(section, name))
            yield _Line(f"    {name}: {value}", (name, beat), _YOURS * (name in section.chosen))
        yield _Line("    moves:", ("moves", beat))
        for placed in routine.moves:
            if beat <= placed.beat < end:
                text = f"      {grid.address(placed.beat)}: {_scalar(placed.label)}"
                yield _Line(text, ("move", placed.beat), _YOURS * placed.chosen)


def _anchors(document: Document, written_on: BeatGrid, grid: BeatGrid) -> dict[int, _Anchor]:
    """Return what each line of the last text was about, on the new grid."""

    def beat(bar: int, position: int | None = None) -> int:
        return grid.nearest(written_on.times[written_on.index(bar, position)])

    bars = {keys: beat(bar) for keys, bar, _ in document.sections}
    anchors = {
        line: (str(keys[-1]), bars.get(keys[:2], -1))
        for keys, line in document.lines.items()
        if len(keys) < 4 and isinstance(keys[-1], str)
    }
    return anchors | {
        document.lines[keys]: ("move", beat(bar, position))
        for keys, bar, position, _ in document.moves
    }


def format_routine(
    routine: Routine, song: str, draft: str, last: tuple[Document, BeatGrid] | None = None
) -> str:
    """Return a routine's text.

    Args:
        routine: What to write.
        song: The name of its sound file.
        draft: The name under which the analysis keeps it.
        last: The file that this replaces, and the bars that it counts in.
    """
    lines = [*_head(routine, song), *_sections(routine), _Line(""), _field("draft", draft)]
    above, after = defaultdict[int, list[str]](list), defaultdict[int, list[str]](list)
    anchors = _anchors(*last, routine.grid) if last else {}
    for number, comment in last[0].comments.items() if last else ():
        if (ours := _OURS.match(comment)) and not (comment := comment[ours.end() :].strip()):
            continue
        line = min((line for line in anchors if line >= number), default=0)
        name, beat = anchors.get(line, ("draft", -1))
        home = min(
            (index for index, each in enumerate(lines) if each.anchor),
            key=lambda index: _distance(lines[index], name, beat),
        )
        (after if line == number else above)[home].append("# " * (comment[0] != "#") + comment)
    text = []
    for index, (line_text, _, comment) in enumerate(lines):
        indent = line_text[: len(line_text) - len(line_text.lstrip())]
        text += [indent + each for each in above[index]]
        remarks = "  ".join(filter(None, [comment, *after[index]]))
        text.append(f"{line_text:{_COMMENT_COLUMN}}  {remarks}".rstrip())
    return "\n".join(text) + "\n"


def _distance(line: _Line, name: str, beat: int) -> tuple[bool, int]:
    own_name, own_beat = line.anchor or ("", -1)
    return own_name != name, abs(own_beat - beat)
