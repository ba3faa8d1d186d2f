"""What the beat network gives at each step. Training uses this same layout."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.network import hmm

STRONGEST = 5.0
"""The most log likelihood that one step may give to a phase, or to a tempo."""

BAR_CLASSES = 7
"""The four beats of a bar of four, then the three of a bar of three."""
NEXT_IN_BAR = np.array([1, 2, 3, 0, 5, 6, 4])

# The columns of a stack's output.
BY_PHASE = slice(0, hmm.KNOTS * hmm.PHASES)
BY_TEMPO = slice(BY_PHASE.stop, BY_PHASE.stop + hmm.ROWS)
BAR = slice(BY_TEMPO.stop, BY_TEMPO.stop + BAR_CLASSES)
BEAT, DOWNBEAT, OUTPUTS = range(BAR.stop, BAR.stop + 3)


def likelihoods(outputs: Floats) -> tuple[Floats, Floats]:
    """Return the two factors that `hmm.forward` takes."""
    evidence = outputs[:, : BY_TEMPO.stop].clip(-STRONGEST, STRONGEST)
    return np.exp(evidence[:, BY_PHASE]), np.exp(evidence[:, BY_TEMPO])
