"""Find where the music drops out, and where it comes back."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.routine.grid import BeatGrid
from robot_dancer.routine.hearing import Hearing

_BREAK_DB, _SILENT_DB = 13.0, 30.0
"""How far under the music around it a break is, and one that may last for any time."""
_LONGEST, _AROUND = 8, 8
"""In beats: a break that is only soft, and the music that it is held against."""
_CLEAR_OF_THE_NEXT = 0.1
"""Seconds at a beat's end that are not measured, as the next attack spills into them."""
_SHORTEST = 0.7
"""Seconds. Staccato music is silent for less between its notes."""


def find_breaks(heard: Hearing, grid: BeatGrid) -> list[tuple[int, int]]:
    """Return (first silent beat, beat of the return) for each break of two beats or more."""
    edges = np.column_stack([grid.times, grid.edges[1:] - _CLEAR_OF_THE_NEXT]).ravel()
    levels, breaks, beat = heard.levels_between(edges)[::2], [], 2
    while beat < len(levels):
        before = float(np.median(levels[max(0, beat - _AROUND) : beat]))
        back = _return(levels, beat, before)
        if back - beat >= 2 and grid.times[back] - grid.times[beat] > _SHORTEST:
            breaks.append((beat, back))
            beat = back
        beat += 1
    return breaks


def _return(levels: Floats, beat: int, before: float) -> int:
    """Return the beat on which the music is back, or the one given if it has not dropped out."""
    if levels[beat] > before - _BREAK_DB:
        return beat
    loud = beat + int(np.argmax(levels[beat:] > before - _BREAK_DB))
    if beat < loud <= beat + _LONGEST:
        return loud
    # The music may come back softly, so a long silence ends where the level leaps.
    quietest = np.minimum.accumulate(levels[beat:])
    leaps = (quietest < before - _SILENT_DB) & (levels[beat:] > quietest + _BREAK_DB)
    back = beat + int(np.argmax(leaps & (levels[beat:] > before - _SILENT_DB)))
    return back if back > beat and np.median(levels[beat:back]) < before - _SILENT_DB else beat
