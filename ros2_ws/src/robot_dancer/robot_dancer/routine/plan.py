"""The parts of a routine that a person edits: its sections, and where each move starts."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from robot_dancer.settings.dance import DANCE_MODES

MODES = ("auto", *DANCE_MODES)
ENERGIES = (1, 2, 3)
AUTO = "auto"
"""In place of a move's name, asks for one to be picked."""


@dataclass(frozen=True)
class Section:
    """A verse, a chorus or the like. It lasts until the next.

    Attributes:
        beat: The index of its first beat, which starts a bar.
        name: Sections of one name are danced alike, while their style and energy agree.
        style: `ballad`, `groove` or `lively`.
        energy: From 1 (calm and small) to 3 (the peak).
        mode: `moves`, `mirror`, `mix`, or `auto` for the show's own.
        chosen: Which of these fields a person has set; `beat` if they set where it starts or ends.

    Example:
        >>> Section(beat=32, name="chorus", style="lively", energy=3).mode
        'auto'
    """

    beat: int
    name: str
    style: str
    energy: int
    mode: str = "auto"
    chosen: frozenset[str] = frozenset()

    @property
    def manner(self) -> tuple[str, str, int]:
        """All that decides which moves it is given."""
        return self.name, self.style, self.energy


@dataclass(frozen=True)
class Placement:
    """A move, danced from a beat until the next placement.

    Attributes:
        beat: The index of its first beat.
        move: A move's name, `hold` to keep the last pose, or `stand`.
        mirrored: Whether left and right are swapped.
        chosen: Whether a person put it there, so that it is never picked anew.

    Example:
        >>> Placement(beat=8, move="archer", mirrored=True).label
        'archer (mirrored)'
    """

    beat: int
    move: str
    mirrored: bool = False
    chosen: bool = False

    @property
    def label(self) -> str:
        """The name in a routine file, a film and a timeline."""
        return self.move + " (mirrored)" * self.mirrored


_Part = TypeVar("_Part", Section, Placement)


def in_force(parts: Sequence[_Part], beat: int) -> _Part:
    """Return the section or the placement that a beat lies in."""
    return parts[max(0, bisect_right(parts, beat, key=lambda part: part.beat) - 1)]


def with_ends(parts: Sequence[_Part], beats: int) -> Iterator[tuple[_Part, int]]:
    """Yield each part of a song of so many beats, and the beat after its last."""
    return zip(parts, [*(part.beat for part in parts[1:]), beats], strict=True)
