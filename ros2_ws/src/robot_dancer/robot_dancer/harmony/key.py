"""Keys and their names."""

import re
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError
from robot_dancer.harmony.chord import ACCIDENTALS, NO_PITCH, PITCH_NAMES, Harmony


class Key(NamedTuple):
    """A musical key.

    Attributes:
        tonic: A pitch class from 0 (C) to 11 (B), or -1 for no key.
        mode: "major" or "minor"; "" for no key.

    Example:
        >>> Key.from_label("Am")
        Key(tonic=9, mode='minor')
    """

    tonic: int = NO_PITCH
    mode: str = ""

    @property
    def label(self) -> str:
        """The name, as `F# minor`; `X` is no key."""
        return "X" if self.tonic == NO_PITCH else f"{PITCH_NAMES[self.tonic % 12]} {self.mode}"

    @classmethod
    def from_label(cls, label: str) -> "Key":
        """Read a key's name.

        Args:
            label: `X` for no key, or a key such as `F# minor`, `Bb:maj` or `Am`.

        Returns:
            The key. One with no mode is major.

        Raises:
            RobotDancerError: For any other text.
        """
        text = label.strip().translate(ACCIDENTALS)
        if text in ("X", "N"):
            return cls()
        match = re.fullmatch(r"([A-Ga-g][#b]?)[\s:,;]*(m|(?i:major|minor|maj|min))?", text)
        if not match or (match[1][0].islower() and not match[2]):
            raise RobotDancerError(f"'{text[:20]}' is not a key; write it as F# minor, or X")
        minor = (match[2] or "").lower() in ("m", "min", "minor")
        return cls(Harmony.from_label(match[1].capitalize()).root, "minor" if minor else "major")


KEYS = tuple(Key(tonic, mode) for mode in ("major", "minor") for tonic in range(12))
