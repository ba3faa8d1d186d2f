"""Find a song's breaks and sections, and which sections are one that returns.

Bars are compared with each other twice: by what is played in them, and by how they sound. A
section starts where the sound changes (Foote 2000), or where a repeat of some other passage starts
or ends (Serrà et al. 2014). The best cuts are then chosen together, favouring usual lengths.
"""

from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.network.network_input import BANDS
from robot_dancer.routine.grid import BeatGrid
from robot_dancer.routine.hearing import Hearing

_BREAK_DB, _SILENT_DB = 13.0, 30.0
"""How far under the beats before it a break is, and one that may last for any time."""
_LONGEST_BREAK, _BEFORE_BREAK = 8, 8
"""In beats. A longer passage that is only soft is danced."""
_EARLY = 0.04
"""Seconds before a beat at which its sound is taken to start."""
_AUDIBLE = 55.0
"""In dB under the loudest moment: a band that is softer counts as that."""
_STEPS = 8
"""Parts of a bar."""
_TIMBRE_BANDS = 11
_REACH = 4
"""Bars on each side of a cut that speak for it."""
_SHORTEST, _LONGEST = 2, 20
"""Bars in a section."""
_TIMBRE_DB = 3.0
"""The change in the mean band that is a clear change of sound."""
_CUT_COST = 0.55
_LENGTH_COSTS = {8: 0.0, 16: 0.0, 4: 0.25, 12: 0.15}
_EVEN_COST, _ODD_COST, _BRIEF_COST = 0.35, 0.5, 0.3
_ALIKE = 0.5
"""The mean likeness of their bars from which two sections are the same."""
_SAME_LEVEL = 4.5
"""In dB. The same notes played this much louder are another section."""


class Passage(NamedTuple):
    """Beats from `start` to before `end`. Those of one name are the same music."""

    start: int
    end: int
    name: str


class _Bars(NamedTuple):
    """How alike each two are [B, B], their spectra [B, bands] in dB, and their levels [B]."""

    likeness: Floats
    timbre: Floats
    levels: Floats


def find_breaks(heard: Hearing, grid: BeatGrid) -> list[tuple[int, int]]:
    """Return (first silent beat, beat of the return) wherever the music drops out."""
    levels, breaks, beat = heard.levels_between(grid.edges - _EARLY), [], 2
    while beat < len(levels):
        usual = float(np.median(levels[max(0, beat - _BEFORE_BREAK) : beat]))
        quiet = int(np.argmax(levels[beat:] > usual - _BREAK_DB))
        silent = quiet and np.median(levels[beat : beat + quiet]) < usual - _SILENT_DB
        if 2 <= quiet <= _LONGEST_BREAK or (quiet > 2 and silent):
            breaks.append((beat, beat + quiet))
            beat += quiet
        beat += 1
    return breaks


def find_passages(heard: Hearing, grid: BeatGrid) -> list[Passage]:
    """Cut the song at bar lines, and name the pieces A, B and so on."""
    lines = np.append(grid.bar_starts[grid.positions[grid.bar_starts] == 1], len(grid))
    if len(lines) <= 2 * _SHORTEST:
        return [Passage(0, len(grid), _letters(0))]
    bars = _compared(heard, grid, lines)
    cuts = _best_cuts(_evidence(bars))
    beats = [0, *lines[cuts[1:]].tolist()]
    kinds = _kinds(bars, cuts)
    return [
        Passage(*ends, _letters(kind)) for ends, kind in zip(pairwise(beats), kinds, strict=True)
    ]


def _letters(number: int) -> str:
    rounds, letter = divmod(number, len(ascii_uppercase))
    return ascii_uppercase[letter] + f"{rounds + 1}" * bool(rounds)


def _cosines(rows: Floats) -> Floats:
    rows = rows.reshape(len(rows), -1)
    unit = rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-9)
    return np.asarray(unit @ unit.T)


def _compared(heard: Hearing, grid: BeatGrid, lines: Ints) -> _Bars:
    count = len(lines) - 1
    edges = np.interp(
        np.arange(count * _STEPS + 1) / _STEPS, np.arange(count + 1), grid.edges[lines]
    )
    powers = heard.between(heard.powers, edges - _EARLY).reshape(count, _STEPS, BANDS)
    floor = 10 ** ((heard.levels.max() - _AUDIBLE) / 10)
    played = 10 * np.log10(powers + floor)
    played -= played.mean(axis=(1, 2), keepdims=True)
    groups = np.linspace(0, BANDS, _TIMBRE_BANDS, endpoint=False).astype(int)
    timbre = 10 * np.log10(np.add.reduceat(powers.mean(axis=1), groups, axis=1) + floor)
    levels = heard.levels_between(grid.edges[lines] - _EARLY)
    return _Bars(_cosines(played - played.mean(axis=0)), timbre, levels)


def _evidence(bars: _Bars) -> Floats:
    """Return what speaks for a cut before each bar, and after the last [B + 1]."""
    count = len(bars.levels)
    evidence = np.zeros(count + 1)
    for cut in range(1, count):
        before, after = bars.timbre[max(0, cut - _REACH) : cut], bars.timbre[cut : cut + _REACH]
        change = abs(np.median(before, axis=0) - np.median(after, axis=0)).mean()
        evidence[cut] = min(change / _TIMBRE_DB, 2)
    return evidence


def _best_cuts(evidence: Floats) -> list[int]:
    count = len(evidence) - 1
    best: list[tuple[float, list[int]]] = [(0.0, [0])]
    for end in range(1, count + 1):
        score, cuts = max(
            (
                (best[start][0] - _length_cost(end - start), best[start][1])
                for start in range(max(0, end - _LONGEST), end)
            ),
            key=lambda option: option[0],
        )
        best.append((score + evidence[end] - _CUT_COST, [*cuts, end]))
    return best[-1][1]


def _length_cost(bars: int) -> float:
    if bars < _SHORTEST:
        return np.inf
    cost = _LENGTH_COSTS.get(bars, _ODD_COST if bars % 2 else _EVEN_COST)
    return cost + _BRIEF_COST * (bars < 4)


def _kinds(bars: _Bars, cuts: list[int]) -> list[int]:
    """Give each section the number of the earlier one that it is most like, or a new one."""
    sections, kinds = list(pairwise(cuts)), list[int]()
    for start, end in sections:
        scores = [_alike(bars, (start, end), other) for other in sections[: len(kinds)]]
        returns = max(scores, default=0) > _ALIKE
        kinds.append(kinds[int(np.argmax(scores))] if returns else max(kinds, default=-1) + 1)
    return kinds


def _alike(bars: _Bars, one: tuple[int, int], other: tuple[int, int]) -> float:
    louder = np.median(bars.levels[slice(*one)]) - np.median(bars.levels[slice(*other)])
    if abs(louder) > _SAME_LEVEL:
        return 0.0
    return float(bars.likeness[slice(*one), slice(*other)].diagonal().mean())
