"""How far music is from A 440, by its steady partials, and when another song changes that.

A frame's *evidence* is a complex number. Its angle is the tuning, at one turn to the semitone,
and its length is how many seconds of clear music the frame is worth. It is taken from the steady
partials. The others give *loose* evidence, which is plentiful in a noisy room but may be a
vibrato's, and so counts only where it does not oppose the steady evidence.
"""

import numpy as np
from numpy.typing import NDArray

from robot_dancer.arrays import Bools, Floats
from robot_dancer.jit import kernel

Sums = NDArray[np.complex128]

MEMORY = 20.0
"""Seconds over which one song's tuning is averaged."""
STEADY_STEP = 0.08
"""Seconds. A steady partial was also there one and two of these ago: half a vibrato's period."""
DOUBT = 0.1
"""Seconds of evidence that A 440 is worth at the start, and the last tuning after a pause."""

_LOWEST, _HIGHEST = 48.0, 96.0
"""Note numbers between which peaks tell the tuning. Lower ones are too coarsely measured."""
_WEAKEST = 0.1
"""Of the reference level. Weaker peaks may be noise."""
_CELLS, _NEAR = 25, 3
"""In a semitone; and how many of them a steady partial may move: 12 cents."""
_LEAST_STEADY = 0.1
"""Of a frame's strong peaks. Fewer may be the chance meetings of a vibrato's overtones."""
_SLACK = 0.56
"""Semitones from A 440 that a song's tuning may reach before it is named from the other side."""
_RIVALS = 24
"""Tunings that are tried against the present one, all round the semitone."""
_HANDICAP = 0.025
"""Seconds of evidence that a rival loses each second."""
_TO_WIN, _TO_WIN_UNBACKED = 0.2, 0.6
"""Seconds of evidence that it must gain to take over, with the loose evidence and against it."""
_OPPOSED = -0.7
"""The cosine between the two kinds at which the loose counts for nothing. A vibrato's is -1."""
_MOST_LOOSE = 3.0
"""How many times the steady evidence the loose may weigh."""
_BY_CHANCE = 0.02
"""Seconds of evidence that a second of noise or of vibrato may give. Less moves nothing."""
_ANOTHER_SONG = 0.15
"""Semitones. A smaller leap may be the same song's, and keeps its side of the quarter tone."""
_PAUSE = 0.7
"""Seconds with no strong partial after which another song may start."""
_SETTLING = 3.0
"""Seconds in which a new song may still change sides."""

TUNING, _STEADY, _LOOSE, _HEARD, _QUIET = range(5)
"""A follower's state: the tuning, two sums of evidence, their seconds of sound, and those of quiet.

All are stored as complex numbers.
"""
_GAIN = 0
"""A rival has the same places as far as _HEARD, but for this in the tuning's."""


def empty_traces(period: float) -> Bools:
    """Return where partials lately were, [frames, cells], for frames so many seconds apart."""
    steps = max(1, round(STEADY_STEP / period))
    return np.zeros((2 * steps + 1, int(_HIGHEST - _LOWEST) * _CELLS), np.bool_)


def new_follower() -> tuple[Sums, Sums]:
    """Return the state and the rivals that `follow` works on."""
    return np.array([0, DOUBT, 0, 0, 0], complex), np.zeros((_RIVALS, 4), complex)


@kernel
def _turned(semitones: float) -> complex:
    return complex(np.cos(2 * np.pi * semitones), np.sin(2 * np.pi * semitones))


@kernel
def mark_steady(
    fine: Floats, quick: Floats, level: float, count: int, traces: Bools, steady: Bools
) -> None:
    """Flag the strong peaks that keep their pitch.

    A vibrato lingers at its two extremes. At ±50 to ±90 cents those lie nearer to the quarter
    tones than to the note, and would put the whole scale a quarter tone out.

    Args:
        fine: The long window's peaks [N, (note number, amplitude)], which are exact.
        quick: The short window's, which move with a vibrato.
        level: The reference amplitude.
        count: The frame's number.
        traces: From `empty_traces`, and kept up here.
        steady: Gets a flag for each of `fine`.
    """
    frames, cells = traces.shape
    now = traces[count % frames]
    now[:] = False
    for index in range(len(quick)):
        cell = int((quick[index, 0] - _LOWEST) * _CELLS)
        if quick[index, 1] > _WEAKEST / 2 * level and 0 <= cell < cells:
            now[max(0, cell - _NEAR) : cell + _NEAR + 1] = True
    before, earliest = traces[(count - frames // 2) % frames], traces[(count + 1) % frames]
    for index in range(len(fine)):
        cell = int((fine[index, 0] - _LOWEST) * _CELLS)
        counts = fine[index, 1] > _WEAKEST * level and 0 < cell < cells
        steady[index] = counts and now[cell] and before[cell] and earliest[cell]


@kernel
def evidence_in(
    fine: Floats, steady: Bools, level: float, period: float
) -> tuple[complex, complex, float]:
    """Return a frame's steady and loose evidence, and its seconds of sound: none if it is quiet."""
    firm, loose, weight, held = 0j, 0j, 0.0, 0.0
    for index in range(len(fine)):
        pitch, share = fine[index, 0], fine[index, 1] / level
        if share > _WEAKEST and _LOWEST < pitch < _HIGHEST:
            weight += share
            if steady[index]:
                firm, held = firm + share * _turned(pitch), held + share
            else:
                loose += share * _turned(pitch)
    if held < _LEAST_STEADY * weight:
        firm, loose = 0j, loose + firm
    scale = period / (weight + _WEAKEST)
    return firm * scale, loose * scale, period * (weight > 0)


@kernel
def named(firm: complex, loose: complex, heard: float, before: float, settled: bool) -> float:
    """Return the tuning, in semitones, that sums of evidence from `heard` seconds stand for.

    Once `settled` near a quarter tone it keeps to its side, or every name would flicker.
    """
    if abs(firm) <= _BY_CHANCE * heard:
        return before
    if loose:
        agreement = (loose / firm).real * abs(firm / loose)
        trust = min(1.0, max(0.0, 1 - agreement / _OPPOSED))
        firm += loose * trust * min(1.0, _MOST_LOOSE * max(0.0, abs(firm) - DOUBT) / abs(loose))
    tuning = np.arctan2(firm.imag, firm.real) / (2 * np.pi)
    nearest = tuning + np.rint(before - tuning)
    return float(nearest if settled and abs(nearest) < _SLACK else tuning)


@kernel
def _winner(firm: complex, loose: complex, period: float, present: complex, rivals: Sums) -> int:
    """Let each rival sum how much better it fits than the present tuning: Page's CUSUM test.

    Returns:
        The one that has gained most, if any has gained enough; or else -1.
    """
    winner, most = -1, 0.0
    for index in range(_RIVALS):
        rival, toward = rivals[index], (_turned(index / _RIVALS) - present).conjugate()
        gain = rival[_GAIN].real + (toward * firm).real - _HANDICAP * period
        rival[_GAIN] = gain
        rival[_STEADY] += firm
        rival[_LOOSE] += loose
        rival[_HEARD] += period
        if gain <= 0:
            rival[:] = 0
        if gain > max(most, _TO_WIN if (toward * rival[_LOOSE]).real >= 0 else _TO_WIN_UNBACKED):
            winner, most = index, gain
    return winner


@kernel
def follow(
    firm: complex, loose: complex, heard: float, period: float, state: Sums, rivals: Sums
) -> float:
    """Average one more frame in, unless another tuning explains the frames of late better.

    Returns:
        How many seconds ago a new song began, if that has only now become clear; or else 0.
    """
    began, keep, before = 0.0, np.exp(-period / MEMORY), state[TUNING].real
    present = _turned(before)
    if heard and state[_QUIET].real > _PAUSE:
        began, state[_STEADY], state[_LOOSE], state[_HEARD] = period, DOUBT * present, 0, 0
    state[_QUIET] = 0 if heard else state[_QUIET] + period
    state[_STEADY] = state[_STEADY] * keep + firm
    state[_LOOSE] = state[_LOOSE] * keep + loose
    state[_HEARD] = state[_HEARD] * keep + heard
    winner = _winner(firm, loose, period, present, rivals)
    if winner >= 0:
        state[_STEADY], state[_LOOSE] = rivals[winner, _STEADY], rivals[winner, _LOOSE]
        if (state[_STEADY] / present).real < abs(state[_STEADY]) * _turned(_ANOTHER_SONG).real:
            began = rivals[winner, _HEARD].real
            state[_HEARD] = began
        rivals[:] = 0
    span = state[_HEARD].real
    settled = not began and span > _SETTLING
    state[TUNING] = named(state[_STEADY], state[_LOOSE], span, before, settled)
    return began
