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
    """A chord's name.

    Attributes:
        root: A pitch class from 0 (C) to 11 (B), or -1 for none.
        quality: A Harte shorthand such as "maj" or "min"; "N" for no chord, "" if unknown.
        bass: The pitch class of the lowest note, or -1 if unknown.

    Example:
        >>> chord = Harmony.from_label("F#m")
        >>> chord.label, chord.tones
        ('F#:min', (6, 9, 1))
    """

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
        """Read a chord's name.

        Args:
            label: `N`, or a major or minor triad such as `C`, `A#:min` or `Bbm`.

        Returns:
            The chord, with its bass unknown.

        Raises:
            RobotDancerError: For any other text.
        """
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
    """What a chord listener reports, as in Chord.msg. Times are capture times in seconds.

    Attributes:
        start: When the stretch of sound that it describes begins.
        end: When that stretch ends.
        decided_at: The time of the last sound that may have been used.
        harmony: The chord that was heard.
        confidence: Its probability; NaN if unknown.
        key_tonic: A pitch class, or -1 if the key is unknown.
        key_mode: "major", "minor", or "" if unknown.
        key_confidence: The key's probability; NaN if unknown.
        next_time: When the predicted chord starts; NaN if none is predicted.
        next_harmony: The predicted chord.
        next_confidence: Its probability; NaN if unknown.

    Example:
        >>> Chord(start=1.0, end=1.5, decided_at=1.54, harmony=Harmony(9, "min")).harmony.label
        'A:min'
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
