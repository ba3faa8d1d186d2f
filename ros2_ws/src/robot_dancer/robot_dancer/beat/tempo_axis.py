"""Tempo likelihoods on one axis, so that both senses can be drawn alike."""

import numpy as np

from robot_dancer.arrays import Floats

TEMPO_AXIS = np.geomspace(48, 224, 72)
"""BPM."""


def on_tempo_axis(tempos: Floats, likelihood: Floats) -> Floats:
    """Return one likelihood over TEMPO_AXIS, with its peak at one."""
    return np.asarray(np.interp(TEMPO_AXIS, tempos, likelihood, 0, 0) / (likelihood.max() + 1e-12))
