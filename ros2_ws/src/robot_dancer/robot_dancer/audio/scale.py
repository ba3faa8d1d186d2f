"""The piano's keys, and their frequencies."""

import numpy as np
from numpy.typing import ArrayLike

from robot_dancer.arrays import Floats

LOWEST, HIGHEST = 21, 108
KEYS = np.arange(LOWEST, HIGHEST + 1)
"""MIDI note numbers, 27.5 to 4186 Hz."""


def hertz(pitch: ArrayLike) -> Floats:
    """Convert MIDI note numbers, which need not be whole."""
    return np.asarray(440 * 2 ** ((np.asarray(pitch) - 69) / 12))


def note_number(frequency: ArrayLike) -> Floats:
    """Convert Hz to MIDI note numbers, without rounding."""
    return np.asarray(69 + 12 * np.log2(np.asarray(frequency) / 440))
