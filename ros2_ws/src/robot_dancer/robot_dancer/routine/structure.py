"""Find a song's sections, and which of them are one that returns.

Each bar is compared with every other by its rhythm, its pitch classes and its sound. A section
starts where the bars before and after are unlike, or where a repeat of some other
passage starts or ends. The cuts are chosen together, favouring usual lengths.
"""

from itertools import groupby, pairwise
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.spectra import level
from robot_dancer.beat.network.network_input import BANDS, EDGES
from robot_dancer.routine.breaks import find_breaks
from robot_dancer.routine.grid import BeatGrid
from robot_dancer.routine.hearing import Hearing

_EARLY = 0.04
"""Seconds before a beat at which its sound is taken to start."""
_AUDIBLE = 55.0
"""In dB under the loudest moment: a band that is softer counts as that."""
_STEPS = 8
"""Parts of a bar."""
_SEMITONES = np.flatnonzero((EDGES[1:-1] > 255) & (EDGES[1:-1] < 2100))[:36]
"""Three octaves of bands that are a semitone apart."""
_TIMBRE_BANDS, _TIMBRE_DB = 11, 3.0
"""The bands in which the sound is compared, and the difference in each that makes it unlike."""
_NEAR, _FAR = 4, 8
"""Bars on each side of a cut that speak for it."""
_REPEATS = 0.4
"""The likeness from which a run of bars counts as a repeat."""
# What each cue adds to the log odds of a cut, as fitted on `benchmarks.render_forms --first 0`.
_NEW_SOUND, _NEW_RHYTHM, _NEW_HARMONY = 6.4, 6.4, 6.0
_REPEAT_STARTS, _REPEATS_CHANGE, _PRIOR = 10.9, 9.2, -2.5
_AFTER_A_BREAK, _RECURS = 2.0, 3.0
"""What is added where the music comes back, and where a section's repeat starts or ends."""
_STANDS_OUT = 0.15
"""How much more alike than at other bars a section's repeat must be; a loop has none."""
_SHORTEST, _LONGEST = 2, 24
"""Bars in a section."""
_LENGTH_COSTS = {8: -1.0, 16: 0.0, 4: 0.5, 12: 0.5}
_EVEN_COST, _ODD_COST, _BRIEF_COST = 1.5, 2.5, 1.0
"""The log odds against a section of so many bars; under four, it is brief as well."""
_ALIKE = 0.29
"""The mean likeness of their bars from which two sections are the same."""
_SAME_LEVEL = 4.5
"""In dB. The same notes played this much louder are another section."""
_VARIATIONS = 3


class Passage(NamedTuple):
    """Beats from `start` to before `end`. Those of one name are the same music."""

    start: int
    end: int
    name: str


class _Bars(NamedTuple):
    """How alike each two are [B, B], up to 1: in rhythm, harmony, sound and all; levels [B]."""

    rhythm: Floats
    harmony: Floats
    sound: Floats
    likeness: Floats
    levels: Floats


def find_passages(heard: Hearing, grid: BeatGrid) -> list[Passage]:
    """Cut the song at bar lines, and name the pieces A, B and so on.

    A loop would be dull if it were danced alike for ever, so after two in a row A becomes A'.
    """
    lines = np.append(np.flatnonzero(grid.positions == 1), len(grid))
    if len(lines) <= 2 * _SHORTEST:
        return [Passage(0, len(grid), _letters(0))]
    breaks = find_breaks(heard, grid)
    bars = _compared(heard, grid, lines, breaks)
    returns = np.isin(lines, [back for _, back in breaks])
    odds = _odds_of_cuts(bars) + _AFTER_A_BREAK * returns
    cuts = _best_cuts(odds + _RECURS * _ends_of_repeats(bars.likeness, _best_cuts(odds)))
    cuts = _halved_to_match(bars, cuts)
    spans = pairwise([0, *lines[cuts[1:]].tolist()])
    names = [
        _letters(kind) + "'" * (count // 2 % _VARIATIONS)
        for kind, run in groupby(_kinds(bars, cuts))
        for count, _ in enumerate(run)
    ]
    return [Passage(*span, name) for span, name in zip(spans, names, strict=True)]


def _letters(number: int) -> str:
    rounds, letter = divmod(number, len(ascii_uppercase))
    return ascii_uppercase[letter] + f"{rounds + 1}" * bool(rounds)


def _cosines(bars: Floats) -> Floats:
    """Compare what sets each bar apart from the song's mean."""
    rows = (bars - bars.mean(axis=0)).reshape(len(bars), -1)
    unit = rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-9)
    return np.asarray(unit @ unit.T)


def _compared(heard: Hearing, grid: BeatGrid, lines: Ints, breaks: list[tuple[int, int]]) -> _Bars:
    count, times = len(lines) - 1, grid.edges[lines]
    edges = np.interp(np.arange(count * _STEPS + 1) / _STEPS, np.arange(count + 1), times)
    powers = heard.between(heard.powers, edges - _EARLY)
    # A break belongs to the section that it ends, so it is heard as more of the bar before.
    for stop, back in breaks:
        first, last = np.searchsorted(edges, grid.times[[stop, back]] - _EARLY)
        for step in range(max(first, _STEPS), min(last, len(powers))):
            powers[step] = powers[step - _STEPS]
    powers = powers.reshape(count, _STEPS, BANDS)
    floor = 10 ** ((heard.levels.max() - _AUDIBLE) / 10)
    played = 10 * np.log10(powers + floor)
    rhythm = _cosines(played - played.mean(axis=1, keepdims=True))
    halves = np.sqrt(powers[..., _SEMITONES].reshape(count, 2, _STEPS // 2, -1).mean(axis=2))
    chroma = halves.reshape(count, 2, -1, 12).sum(axis=2)
    harmony = _cosines(chroma / (np.linalg.norm(chroma, axis=2, keepdims=True) + 1e-9))
    groups = np.linspace(0, BANDS, _TIMBRE_BANDS, endpoint=False).astype(int)
    timbre = 10 * np.log10(np.add.reduceat(powers.mean(axis=1), groups, axis=1) + floor)
    apart = sum(abs(band[:, None] - band) for band in timbre.T) / _TIMBRE_BANDS
    sound = np.exp(-apart / _TIMBRE_DB)
    return _Bars(rhythm, harmony, sound, (rhythm + harmony + sound) / 3, level(powers.mean(axis=1)))


def _new_sound(alike: Floats, cut: int) -> float:
    """Return how much more the two bars at a cut are like their own side than the other."""
    before, after = alike[cut - 1], alike[cut]
    start, end = max(0, cut - _FAR), cut + _FAR
    own = before[start : cut - 1].max(initial=0) + after[cut + 1 : end].max(initial=0)
    return float(own - before[cut:end].max() - after[start:cut].max())


def _novelty(alike: Floats, cut: int, reach: int) -> float:
    """A checkerboard kernel, without each bar's likeness to itself."""
    sides = slice(max(0, cut - reach), cut), slice(cut, cut + reach)
    blocks = (alike[side, side] for side in sides)
    within = sum((each.sum() - each.trace()) / max(1, each.size - len(each)) for each in blocks)
    across = alike[sides]
    return float((within / 2 - across.mean()) * across.size / reach**2)


def _repeats_gained(likeness: Floats, reach: int) -> Floats:
    """Return [B + 1, B + 1]: how much more two bar lines repeat after them than before."""
    padded = np.pad(likeness - np.diag(likeness.diagonal()), reach)
    shifted = [
        padded[at:, at:][: len(likeness) + 1, : len(likeness) + 1] for at in range(2 * reach)
    ]
    before, after = (sum(side) / reach for side in (shifted[:reach], shifted[reach:]))
    return np.asarray(np.maximum(after, _REPEATS) - np.maximum(before, _REPEATS))


def _over_neighbours(values: Floats) -> Floats:
    padded = np.pad(values, 1, mode="edge")
    return np.asarray(values - np.maximum(padded[:-2], padded[2:]))


def _odds_of_cuts(bars: _Bars) -> Floats:
    """Return the log odds that a section starts at each bar line [B + 1]."""
    changes = [
        _NEW_SOUND * _new_sound(bars.sound, cut)
        + _NEW_RHYTHM * _novelty(bars.rhythm, cut, _NEAR)
        + _NEW_HARMONY * _novelty(bars.harmony, cut, _FAR)
        for cut in range(1, len(bars.levels))
    ]
    starting = _repeats_gained(bars.likeness, _NEAR).max(axis=1)
    changing = np.linalg.norm(_repeats_gained(bars.likeness, _FAR), axis=1)
    repeats = _REPEAT_STARTS * _over_neighbours(starting) + _REPEATS_CHANGE * _over_neighbours(
        changing
    )
    return np.asarray(_PRIOR + np.pad(changes, 1) + repeats)


def _best_cuts(odds: Floats) -> list[int]:
    """Return the bar lines, from the first to the last, with the best sum of log odds."""
    scores, starts = np.zeros(len(odds)), np.zeros(len(odds), int)
    for end in range(1, len(odds)):
        options = range(max(0, end - _LONGEST), end)
        totals = [scores[start] - _length_cost(end - start) for start in options]
        scores[end], starts[end] = max(totals) + odds[end], options[int(np.argmax(totals))]
    cuts = [len(odds) - 1]
    while cuts[-1]:
        cuts.append(int(starts[cuts[-1]]))
    return cuts[::-1]


def _ends_of_repeats(likeness: Floats, cuts: list[int]) -> Floats:
    """Mark the bar lines [B + 1] between which one of these sections is played again."""
    marks = np.zeros(len(likeness) + 1)
    for start, end in pairwise(cuts):
        places = range(len(likeness) - (end - start) + 1)
        scores = np.array([likeness[start:end, at:].diagonal().mean() for at in places])
        for at in places if end - start >= _NEAR else ():
            others = np.delete(scores, at)[max(0, at - _NEAR) : at + _NEAR]
            if at != start and scores[at] > max(_REPEATS, others.max(initial=0) + _STANDS_OUT):
                marks[[at, at + end - start]] = 1
    return marks


def _length_cost(bars: int) -> float:
    if bars < _SHORTEST:
        return np.inf
    cost = _LENGTH_COSTS.get(bars, _ODD_COST if bars % 2 else _EVEN_COST)
    return cost + _BRIEF_COST * (bars < 4)


def _halved_to_match(bars: _Bars, cuts: list[int]) -> list[int]:
    """Cut a section in two where each half is what another section plays once."""
    sections, middles = [slice(*ends) for ends in pairwise(cuts)], []
    for start, end in pairwise(cuts):
        half, odd = divmod(end - start, 2)
        halves = slice(start, start + half), slice(start + half, end)
        others = (each for each in sections if each.stop - each.start == half >= _FAR and not odd)
        if any(min(_alike(bars, own, other) for own in halves) > _REPEATS for other in others):
            middles.append(start + half)
    return sorted([*cuts, *middles])


def _kinds(bars: _Bars, cuts: list[int]) -> list[int]:
    """Give each section the number of the earlier one that it is most like, or a new one."""
    sections, kinds = [slice(*ends) for ends in pairwise(cuts)], list[int]()
    for section in sections:
        scores = [_alike(bars, section, other) for other in sections[: len(kinds)]]
        returns = max(scores, default=0) > _ALIKE
        kinds.append(kinds[int(np.argmax(scores))] if returns else max(kinds, default=-1) + 1)
    return kinds


def _alike(bars: _Bars, one: slice, other: slice) -> float:
    if abs(np.median(bars.levels[one]) - np.median(bars.levels[other])) > _SAME_LEVEL:
        return 0.0
    return float(bars.likeness[one, other].diagonal().mean())
