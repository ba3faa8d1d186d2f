"""What a way of choosing moves offers, and the two simple ways. `phrases.py` has the default."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from robot_dancer.beat import Beat
from robot_dancer.dance.cue import Cue
from robot_dancer.dance.move import Move, Repertoire
from robot_dancer.dance.music.dynamics import Dynamics
from robot_dancer.harmony.chord_buffer import ChordBuffer

_BARS_A_SIDE = 2
"""A chord that stays is danced to the other side after this long, which makes a four-bar unit."""


class Phrasing(Protocol):
    """A source of moves."""

    def follow(self, beat: Beat, style: str) -> None:
        """Move on to an announced beat."""

    def cue(self, ahead: int) -> Cue:
        """Return the best guess at what is danced so many beats after that one."""

    def is_settled(self, ahead: int) -> bool:
        """Tell whether that guess is firm enough to shift the weight for its step."""

    def hit(self) -> Cue | None:
        """Return what meets the next downbeat if the music, which has broken off, is back then."""


class ChordPhrasing:
    """The paper's rule: each chord has its move, which is entered at whatever beat it comes on.

    That depends on the chords and the bar lines alone, so a passage that returns is danced alike.
    """

    def __init__(self, repertoire: Repertoire, chords: ChordBuffer, dynamics: Dynamics) -> None:
        self._repertoire, self._chords, self._dynamics = repertoire, chords, dynamics
        self._cue = Cue(repertoire.nod, 3, 4)

    def follow(self, beat: Beat, style: str) -> None:
        """Where the bar is unknown, it is counted on."""
        self._beat, last = beat, self._cue
        if 0 < beat.bar_position <= beat.beats_per_bar:
            self._cue = self._after(0, beat.bar_position - 1, beat.beats_per_bar)
        else:
            self._cue = self._after(0, (last.position + 1) % last.metre, last.metre)

    def cue(self, ahead: int) -> Cue:
        """Go by the predicted chord."""
        cue = self._cue
        if ahead:
            cue = self._after(ahead, (cue.position + ahead) % cue.metre, cue.metre)
        if cue.turned():  # the other side goes by the name of the mirror image
            return replace(cue, move=replace(cue.move, turns=False), mirrored=True)
        return cue

    def is_settled(self, ahead: int) -> bool:
        """No chord is ever known ahead, so a step is risked on the guess."""
        return True

    def hit(self) -> Cue | None:
        """There is none."""
        return None

    def _after(self, ahead: int, position: int, metre: int) -> Cue:
        time, last = self._beat.time + ahead * self._beat.period, self._cue
        move = self._repertoire.for_harmony(self._chords.expected(time, self._beat.decided_at))
        move = move if self._dynamics.sure else self._repertoire.nod
        bars = last.bars + (position <= last.position) if move is last.move else 0
        return Cue(move, position, metre, bars, bars_a_side=_BARS_A_SIDE)


class SetList:
    """Given moves in order, in bars of four, each for two bars or as long as its keys take.

    Attributes:
        bars: The cue of each downbeat.
    """

    def __init__(self, moves: Sequence[Move]) -> None:
        self.bars = [
            Cue(move, 0, 4, bar) for move in moves for bar in range(max(2, -(-len(move.keys) // 4)))
        ]
        self._count = -1

    def follow(self, beat: Beat, style: str) -> None:
        """Count the beat."""
        self._count += 1

    def cue(self, ahead: int) -> Cue:
        """After the last move, the list starts again."""
        bar, position = divmod(self._count + ahead, 4)
        return self.bars[bar % len(self.bars)].later(position)

    def is_settled(self, ahead: int) -> bool:
        """All is, up to the end of the list."""
        return self._count + ahead < 4 * len(self.bars)

    def hit(self) -> Cue | None:
        """There is none."""
        return None
