"""A move: key poses, one for each beat."""

from collections.abc import Mapping
from dataclasses import dataclass

from robot_dancer.arrays import Floats
from robot_dancer.harmony.chord import NO_CHORD, Harmony


@dataclass(frozen=True)
class Move:
    """Poses [beats, 26] to land on in turn; `bounce` [26] is added halfway between two.

    If it `turns`, it is mirrored every two bars for as long as its chord stays.
    """

    name: str
    keys: Floats
    bounce: Floats
    turns: bool = False


@dataclass(frozen=True)
class Repertoire:
    """Moves by chord label. `N`, the neutral move, serves for any chord that has none."""

    moves: Mapping[str, Move]
    nod: Move
    bow: Move

    def for_harmony(self, harmony: Harmony) -> Move:
        """Return the move of the chord's nearest triad."""
        minor = harmony.quality.startswith(("min", "dim", "hdim"))
        triad = Harmony(harmony.root, "min" if minor else "maj")
        return self.moves.get(triad.label) or self.moves[NO_CHORD.label]
