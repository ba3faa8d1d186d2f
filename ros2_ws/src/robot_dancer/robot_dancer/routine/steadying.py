"""Mend the beats of a whole song with what a tracker does not know: that it is one song."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.routine.hearing import Hearing

_SAME_TEMPO = 0.12
"""In octaves: how near to a tempo, or to its half or double, a beat must be to count as that."""
_ATTACK = (-0.05, 0.13)
"""Seconds from a beat in which its attack is looked for."""
_STRUCK = 0.45
"""The share of the usual beat's attack that shows a note to have been struck."""
_DYING = 9.0
"""In dB under the last few bars: a beat this soft, with no attack, is the last chord dying away."""
_MOST_ADDED = 4
"""Beats that are added at either end, where a tracker is not yet, or no longer, sure."""
_NEARBY = 16
"""Beats that stand for the start or the end of a song."""


def steadied(heard: Hearing) -> Floats:
    """Return the beats [N, (seconds, position)] at one metrical level, from first note to last."""
    if len(heard.beats) < 4:
        return heard.beats
    return _to_both_ends(heard, at_one_level(heard.beats))


def at_one_level(beats: Floats) -> Floats:
    """Bring each passage that was tracked at half or double the song's tempo to that tempo."""
    gaps = np.diff(beats[:, 0])
    octaves = np.log2(gaps)
    some = octaves[:: 1 + len(octaves) // 500]
    held = (abs(some[:, None] - octaves) < _SAME_TEMPO) @ gaps
    usual = float(some[held.argmax()])
    slow, fast = (abs(octaves - usual - apart) < _SAME_TEMPO for apart in (1, -1))
    rows, at = [], 0
    while at < len(gaps):
        time, place = beats[at]
        halved = fast[at : at + 2].all() and at + 1 < len(gaps)
        rows.append((time, 0 if slow[at] or halved else place))
        if slow[at]:
            rows.append((time + gaps[at] / 2, 0))
        at += 2 if halved else 1
    return np.array([*rows, beats[-1]])


def _attacks(heard: Hearing, times: Floats) -> Floats:
    starts, ends = np.searchsorted(heard.times, times + np.array(_ATTACK)[:, None])
    return np.array([heard.attacks[a:b].max(initial=0) for a, b in zip(starts, ends, strict=True)])


def _to_both_ends(heard: Hearing, beats: Floats) -> Floats:
    """Go on at each end while notes are struck, and drop the beats of the last note's echo."""
    for side in (-1, 1):
        outermost = beats[::side][-_NEARBY:, 0]
        step = np.median(np.diff(outermost))
        times = outermost[-1] + step * np.arange(1, _MOST_ADDED + 1)
        struck = _attacks(heard, times) > _STRUCK * np.median(_attacks(heard, outermost))
        struck &= (times > _ATTACK[0]) & (times < heard.seconds)
        added = times[np.logical_and.accumulate(struck)].clip(0)
        beats = np.vstack([beats[::side], np.column_stack([added, 0 * added])])[::side]
    times = beats[:, 0]
    attacks = _attacks(heard, times)
    levels = heard.levels_between(np.append(times, 2 * times[-1] - times[-2]))
    end = len(beats)
    while end > _NEARBY:
        before = slice(end - _NEARBY, end - 1)
        struck = attacks[end - 1] > _STRUCK * np.median(attacks[before])
        if struck or levels[end - 1] > max(levels[end - 2], np.max(levels[before]) - 0):
            break
        end -= 1
    start = int((levels > np.median(levels[:_NEARBY]) - 3 * _DYING).argmax())
    return beats[start:end]
