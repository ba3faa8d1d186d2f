"""Chords, their names, and the event that reports one."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError

NO_PITCH = -1
PITCH_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
ACCIDENTALS = str.maketrans("\N{MUSIC SHARP SIGN}\N{MUSIC FLAT SIGN}", "#b")

_NATURALS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}


class Harmony(NamedTuple):
    """A root and bass as pitch classes (0 is C) and a Harte quality; "N" is none, "" unknown."""

    root: int = NO_PITCH
    quality: str = ""
    bass: int = NO_PITCH

    @property
    def label(self) -> str:
        """The name in Harte syntax, without the bass."""
        if self.root == NO_PITCH:
            return self.quality or "X"
        return f"{PITCH_NAMES[self.root % 12]}:{self.quality}"

    @property
    def tones(self) -> tuple[int, ...]:
        """The pitch classes of the nearest triad, from the root up; none if there is no root."""
        steps = {"min": (3, 7), "dim": (3, 6), "hdi": (3, 6), "sus": (5, 7)}
        above = steps.get(self.quality[:3], (4, 7))
        return () if self.root == NO_PITCH else tuple((self.root + n) % 12 for n in (0, *above))

    @classmethod
    def from_label(cls, label: str) -> "Harmony":
        """Read `N`, or a triad such as `C`, `A#:min` or `Bbm`."""
        if label == "N":
            return NO_CHORD
        match = re.fullmatch(r"([A-G])([#b]?)(m|:maj|:min)?", label.translate(ACCIDENTALS))
        if not match:
            raise RobotDancerError(f"'{label[:20]}' is not a chord; write it as C:maj, F#:min or N")
        root = _NATURALS[match[1]] + {"": 0, "#": 1, "b": -1}[match[2]]
        return cls(root % 12, "min" if match[3] in ("m", ":min") else "maj")


NO_CHORD = Harmony(quality="N")
TRIADS = tuple(Harmony(root, quality) for quality in ("maj", "min") for root in range(12))
CLASSES = (*TRIADS, NO_CHORD)


@dataclass(frozen=True)
class Chord:
    """The harmony heard from `start` to `end`, decided from no sound later than `decided_at`.

    The fields follow Chord.msg; a confidence or `next_time` of NaN is unknown.
    """

    start: float
    end: float
    decided_at: float
    harmony: Harmony
    confidence: float = math.nan
    key_tonic: int = NO_PITCH
    key_mode: str = ""
    key_confidence: float = math.nan
    next_time: float = math.nan
    next_harmony: Harmony = Harmony()  # noqa: RUF009
    next_confidence: float = math.nan
