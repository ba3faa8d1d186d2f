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
_SWELL = 1.0
"""The dB by which a beat with no attack must be louder than the one before, to be no echo."""
_NOT_YET = 20.0
"""In dB under the first few bars: an opening beat this soft comes before the music."""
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
    struck = _STRUCK * np.median(_attacks(heard, beats[:, 0]))
    for side in (-1, 1):
        outermost = beats[::side][-_NEARBY:, 0]
        times = outermost[-1] + np.median(np.diff(outermost)) * np.arange(1, _MOST_ADDED + 1)
        goes_on = (_attacks(heard, times) > struck) & (times > _ATTACK[0]) & (times < heard.seconds)
        added = times[np.logical_and.accumulate(goes_on)].clip(0)
        beats = np.vstack([beats[::side], np.column_stack([added, 0 * added])])[::side]
    times = beats[:, 0]
    levels = heard.levels_between(np.append(times, 2 * times[-1] - times[-2]))
    played = (_attacks(heard, times) > struck) | (np.diff(levels, prepend=-np.inf) > _SWELL)
    first = int((levels > np.median(levels[:_NEARBY]) - _NOT_YET).argmax())
    return beats[first : max(first + 4, int(np.flatnonzero(played)[-1]) + 1)]
