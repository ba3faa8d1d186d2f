"""Remember each bar of a song, and notice when a passage comes back."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Ints
from robot_dancer.dance.move import Move

CONTEXT_BEATS = 13
"""The chords by which a bar is known: that of its downbeat, then three bars back."""
NO_TRIAD = -1

_WEIGHTS = np.array([2, *0.85 ** np.arange(CONTEXT_BEATS - 1)])
_WEIGHTS /= _WEIGHTS.sum()
"""What each of them counts for. The last bar counts for half, so a return is soon noticed."""
_ALIKE = 0.65
"""The share of that which must agree. Heard chords differ a little between two playings."""
_SAME_START = 0.45
"""Added for the same chord at the same place in a phrase, which is then enough by itself."""
_SAME_PASSAGE = 0.2
"""Added for the bar after the one last recalled, so that one passage is followed to its end."""
_SAME_LEVEL = 4.5
"""In dB. The same chords played this much louder are another section."""
_LOOP = 8
"""Bars. Nothing nearer is recalled, and chords that repeat at this distance are a loop."""
_JUST_DANCED = 5
"""Bars. A passage is not joined at a move that was danced as lately as that."""
_BARS_KEPT = 400
"""About a quarter of an hour."""


@dataclass
class Bar:
    """What was known when a bar began, and what was danced in it.

    Attributes:
        chords: Indices into TRIADS, or NO_TRIAD [CONTEXT_BEATS], going back from the downbeat.
        level: Of the bar before, in dBFS.
        in_phrase: Bars since its phrase began.
        move: What was danced.
        in_move: Bars since that move began.
        mirrored: Whether it was danced as its mirror image.
        number: Bars since the song began.
        looping: For how many bars the chords had been those of eight bars before.
        recalls: The number of the earlier bar that it is danced like, or -1.
    """

    chords: Ints
    level: float
    in_phrase: int
    move: Move
    in_move: int = 0
    mirrored: bool = False
    number: int = 0
    looping: int = 0
    recalls: int = -1


class Recall:
    """The bars of the song so far.

    Attributes:
        bars: In order; the last is the present one.
    """

    def __init__(self) -> None:
        self.bars: deque[Bar] = deque(maxlen=_BARS_KEPT)

    def add(self, bar: Bar) -> None:
        """Begin a bar."""
        bar.number = self.bars[-1].number + 1 if self.bars else 0
        if len(self.bars) >= _LOOP and _WEIGHTS @ (bar.chords == self.bars[-_LOOP].chords) > _ALIKE:
            bar.looping = self.bars[-1].looping + 1
        self.bars.append(bar)

    def earlier(self, bar: Bar, style: str) -> Bar | None:
        """Return the bar of which the coming one is a repeat, unless it is time for a change."""
        if len(self.bars) < _LOOP or self._is_stale(bar):
            return None
        last, candidates = self.bars[-1], list(self.bars)[: 1 - _LOOP]
        agreement = (np.array([each.chords for each in candidates]) == bar.chords) @ _WEIGHTS
        just_danced = {each.move.name for each in list(self.bars)[-_JUST_DANCED:]}
        best, best_score = None, _ALIKE
        for each, agrees in zip(candidates, agreement.tolist(), strict=True):
            same_start = each.in_phrase == bar.in_phrase and each.chords[0] == bar.chords[0]
            score = agrees + _SAME_START * same_start
            if each.number == last.recalls + 1 > 0:
                score += _SAME_PASSAGE
            elif each.move.name in just_danced:
                continue
            fits = style in each.move.styles and each.move.role != "hit"
            if score > best_score + 1e-9 and fits and abs(each.level - bar.level) < _SAME_LEVEL:
                best, best_score = each, score
        return best

    def _is_stale(self, bar: Bar) -> bool:
        """One chord for bars on end is no passage. A loop gets new moves every other time."""
        if (bar.chords == bar.chords[0]).all():
            return self.bars[-1].recalls < 0 or self.bars[-1].looping > 0
        rounds = (self.bars[-1].looping + 1) // _LOOP
        return rounds >= 2 and rounds % 2 == 0
