"""A routine file's text, checked as far as it can be without its song."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.files.access import blaming
from robot_dancer.files.motion.move_keys import one_of, quoted, switch
from robot_dancer.files.yaml_file import Keys, read_annotated_yaml
from robot_dancer.routine.editing import SECTION_FIELDS, check_section_field
from robot_dancer.routine.grid import TEMPOS

FORMAT = 1

_FIELDS = (
    "format", "song", "tempo", "downbeat", "beats", "move_file", "footwork", "tune", "sections",
    "draft",
)  # fmt: skip
_TUNE_FIELDS = ("file", "track", "words", "start", "transpose")
_ADDRESS = re.compile(r"(\d{1,6})(?:\.(\d{1,2}))?")
_MOST_DOWNBEAT, _MOST_TRANSPOSE = 16, 24


class Document:
    """What a routine file says. Every error names its line.

    Attributes:
        path: The file.
        song, draft, tempo, downbeat, footwork: As the file gives them.
        sources: As `Routine.sources`.
        tune_start: A bar's number, `auto` or `seconds`.
        transpose: Of the tune, in semitones.
        sections: (its keys in the file, its bar, the fields that it gives).
        moves: (its keys, its bar, its beat in the bar if it gives one, its label).
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        content, self.lines, self.comments = read_annotated_yaml(path)
        self._content = content
        self._check_format()
        self._mapping((), _FIELDS)
        self.song, self.draft = self._text("song"), self._text("draft")
        if not self.song:
            with self.at("song"):
                raise RobotDancerError("needs `song:` and the name of its sound file")
        self.sources = {name: self._text(name) for name in ("beats", "move_file")}
        self._read_timing()
        self._read_tune()
        with self.at("footwork"):
            self.footwork = switch("footwork", self._value("footwork") or False)
        self.sections: list[tuple[Keys, int, dict[str, Any]]] = []
        self.moves: list[tuple[Keys, int, int | None, str]] = []
        self._read_sections()

    @contextmanager
    def at(self, *keys: str | int) -> Iterator[None]:
        """Put the file and a value's line at the head of any error."""
        known = (keys[:count] for count in range(len(keys), 0, -1) if keys[:count] in self.lines)
        with blaming(self.path), blaming(f"line {self.lines.get(next(known, ()), 1)}"):
            yield

    def file(self, name: str) -> Path:
        """Return the path of a file that it names, with slashes of either kind."""
        return self.path.parent / name.replace("\\", "/")

    def song_file(self) -> Path:
        """Return the path of its song, which must be there."""
        with self.at("song"):
            if not (song := self.file(self.song)).is_file():
                raise RobotDancerError(f"the song {song} is missing; put it back, or change this")
        return song

    def _value(self, *keys: str | int) -> Any:
        value: Any = self._content
        for key in keys:
            value = value[key] if isinstance(key, int) else (value or {}).get(key)
        return value

    def _mapping(self, keys: Keys, fields: tuple[str, ...]) -> dict[str, Any]:
        with self.at(*keys):
            if not isinstance(value := self._value(*keys), dict):
                raise RobotDancerError(f"expected `name: value` pairs such as '{fields[0]}'")
        for name in (name for name in value if name not in fields):
            with self.at(*keys, name):
                hint = "indent it under `moves:`" if _ADDRESS.fullmatch(name) else None
                raise RobotDancerError(
                    f"'{name:.40}' is unknown; {hint or nearest_name(name, fields)}"
                )
        return value

    def _text(self, *keys: str | int) -> str:
        value = self._value(*keys)
        with self.at(*keys):
            if isinstance(value, dict | list) or "\0" in str(value):
                raise RobotDancerError(f"{keys[-1]} takes one name, not {quoted(value)}")
        return "" if value is None else str(value)

    def _number(self, keys: Keys, most: int, step: float = 1) -> float:
        value = self._value(*keys) or 0
        with self.at(*keys):
            if type(value) not in (int, float) or not abs(value) <= most or value % step:
                kind = "a whole number" if step == 1 else "a whole or half number"
                raise RobotDancerError(
                    f"{keys[-1]} takes {kind} from -{most} to {most}, not {quoted(value)}"
                )
        return float(value)

    def _check_format(self) -> None:
        version = self._content.get("format")
        with self.at("format"):
            if not self._content.keys() & {"song", "sections"}:
                raise RobotDancerError("is not a routine; make one with `rehearse`")
            if str(version).removesuffix(".0") != str(FORMAT):
                raise RobotDancerError(
                    f"needs `format: {FORMAT}`, not {quoted(version)}; "
                    "a later format needs a later Robot Dancer"
                )

    def _read_timing(self) -> None:
        words = {f"{factor:g}": word for word, factor in TEMPOS.items()}
        tempo = self._text("tempo").lower().removesuffix(".0") or "same"
        with self.at("tempo"):
            self.tempo = one_of("tempo", words.get(tempo, tempo), TEMPOS)
        self.downbeat = self._number(("downbeat",), _MOST_DOWNBEAT, 0.5)

    def _read_tune(self) -> None:
        self.tune_start: int | str = "auto"
        if not isinstance(self._value("tune"), dict):
            self.sources["tune"], self.transpose = self._text("tune"), 0
            return
        start = self._mapping(("tune",), _TUNE_FIELDS).get("start")
        self.sources["tune"] = self._text("tune", "file")
        self.sources |= {name: self._text("tune", name) for name in ("track", "words")}
        self.transpose = int(self._number(("tune", "transpose"), _MOST_TRANSPOSE))
        with self.at("tune", "start"):
            if type(start) is not int and start not in (None, "auto", "seconds"):
                raise RobotDancerError(f"start is a bar, auto or seconds, not {quoted(start)}")
        self.tune_start = "auto" if start is None else start
        with self.at("tune", "words"):
            if self.sources["words"] and not self.sources["tune"]:
                raise RobotDancerError("words need a tune; name a MIDI file after `file:`")

    def _read_sections(self) -> None:
        with self.at("sections"):
            if not isinstance(entries := self._value("sections") or [], list):
                raise RobotDancerError("sections is a list, and each starts with `- bar:`")
        for index in range(len(entries)):
            keys = ("sections", index)
            entry = self._mapping(keys, ("bar", *SECTION_FIELDS, "moves"))
            with self.at(*keys, "bar"):
                if type(bar := entry.get("bar")) is not int:
                    raise RobotDancerError(f"a section's bar is a whole number, not {quoted(bar)}")
                if self.sections and bar <= (before := self.sections[-1][1]):
                    raise RobotDancerError(f"bar {bar} is not after bar {before}; keep the order")
            fields = {name: entry[name] for name in SECTION_FIELDS if entry.get(name) is not None}
            for name, value in fields.items():
                if name != "energy":
                    text = self._text(*keys, name)
                    fields[name] = text if name == "name" else text.lower()
                with self.at(*keys, name):
                    check_section_field(name, value if name == "energy" else fields[name])
            self.sections.append((keys, bar, fields))
            self._read_moves((*keys, "moves"))

    def _read_moves(self, keys: Keys) -> None:
        with self.at(*keys):
            if not isinstance(entries := self._value(*keys) or {}, dict):
                raise RobotDancerError("each move goes on a line of its own, as in `9: clap`")
        for address, label in entries.items():
            with self.at(*keys, address):
                if not (match := _ADDRESS.fullmatch(address)):
                    raise RobotDancerError(
                        f"'{address:.40}' is no place; write a bar as 9, or its third beat as 9.3"
                    )
                if label is None or isinstance(label, dict | list):
                    raise RobotDancerError(f"name one move for bar {address}, or hold, or auto")
            position = int(match[2]) if match[2] else None
            self.moves.append(((*keys, address), int(match[1]), position, str(label)))
