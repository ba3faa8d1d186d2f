"""What chords tend to follow each other, and when."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats

LONGEST_RUN = 17
"""Beats. A chord that has lasted longer than four bars is as likely to change as at this length."""


def in_every_key(by_mode: Floats) -> Floats:
    """Turn tables [2, C, C] for C major and C minor, twelve roots to a quality, into [24, C, C]."""
    chords = np.arange(by_mode.shape[1])
    turned = [chords // 12 * 12 + (chords - tonic) % 12 for tonic in range(12)]
    return np.array([table[np.ix_(order, order)] for table in by_mode for order in turned])


class Progressions(NamedTuple):
    """Counted from annotated songs.

    Attributes:
        changes: [2, 24, 24] for each mode, on C: the share of all changes from triad to triad.
        hazards: [5, LONGEST_RUN] the chance of a change on a beat, by its position in the bar
            (0 is unknown) and by how many beats the chord has lasted, less one.
    """

    changes: Floats
    hazards: Floats
