"""Tell mains hum from a chord.

The overtones of 50 Hz make a triad of G that is 35 cents sharp, and those of 60 Hz one of B that
is 49 cents flat. A song at such a tuning has the same partials. It is known by its other notes,
and by its thirds, which are tempered 14 cents above the fifth overtone.
"""

import numpy as np

from robot_dancer.arrays import Bools, Floats
from robot_dancer.jit import kernel

_MAINS, _MAINS_SLACK = (50.0, 60.0), 0.004
"""Hz, and the share by which a grid strays. The nearest notes at A 440 are 2 and 3 % off."""
_LEAST_PARTIAL, _MOSTLY_HUM = 0.1, 0.92
"""Of the loudest partial's amplitude; and of the power of those above that."""
_NO_OVERTONE = 0.0045
"""The share by which a partial must miss the overtones of the hum's own frequency: 8 cents."""
_ON_THE_SCALE = 0.12
"""Semitones."""
_MUSIC_LASTS, _MUSIC_FALLS = 4.0, 0.2
"""Seconds for which a sign of music holds, and the share of its amplitude down to which."""


def no_music_yet() -> Floats:
    """Return, for each mains frequency, (seconds for which music holds, its amplitude)."""
    return np.zeros((len(_MAINS), 2))


@kernel
def _overtones_of(mains: float, peaks: Floats, loudest: float) -> tuple[bool, float]:
    """Tell whether the strong partials are overtones of about this, and return of what exactly."""
    hum = total = 0.0
    fitted = weights = 1e-20
    for index in range(len(peaks)):
        if peaks[index, 1] > _LEAST_PARTIAL * loudest:
            order = 440 * 2 ** ((peaks[index, 0] - 69) / 12) / mains
            whole, power = np.rint(order), peaks[index, 1] ** 2
            total += power
            if abs(order - whole) < 0.01 + min(_MAINS_SLACK * order, 0.06):
                hum += power
                if whole % 5:  # a third would pull the fit toward itself
                    fitted += power * order * whole
                    weights += power * whole**2
    return hum > _MOSTLY_HUM * total, mains * fitted / weights


@kernel
def is_hum(peaks: Floats, steady: Bools, loudest: float, period: float, music: Floats) -> bool:
    """Judge a frame's peaks [N, (note number, amplitude)], and keep `music` up."""
    found = False
    for grid, mains in enumerate(_MAINS):
        overtones, frequency = _overtones_of(mains, peaks, loudest)
        root = 69 + 12 * np.log2(frequency / 440)
        music[grid, 0] -= period
        for index in range(len(peaks)):
            if steady[index]:
                step = peaks[index, 0] - root
                order = 2 ** (step / 12)
                on_the_scale = abs(step - np.rint(step)) < _ON_THE_SCALE
                if on_the_scale and abs(order - np.rint(order)) > _NO_OVERTONE * order:
                    music[grid, 0], music[grid, 1] = _MUSIC_LASTS, loudest
        playing = music[grid, 0] > 0 and loudest > _MUSIC_FALLS * music[grid, 1]
        found |= overtones and not playing
    return found
