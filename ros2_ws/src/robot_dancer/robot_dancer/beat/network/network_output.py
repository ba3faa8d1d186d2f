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


# Real music is harder than what the network learnt from, so its evidence counts for these shares.
_PHASE_TRUST, _TEMPO_TRUST = np.float32(0.5), np.float32(0.7)
# For each step: of two readings that fit alike, listeners tap the one nearer 118 BPM.
_TEMPO_PRIOR = -0.03 * np.log2(hmm.TEMPOS / np.float32(118)) ** 2


def likelihoods(outputs: Floats) -> tuple[Floats, Floats]:
    """Return the two factors that `hmm.forward` takes."""
    by_phase, by_tempo = (
        trust * outputs[:, columns].clip(-STRONGEST, STRONGEST)
        for trust, columns in ((_PHASE_TRUST, BY_PHASE), (_TEMPO_TRUST, BY_TEMPO))
    )
    return np.exp(by_phase), np.exp(by_tempo + _TEMPO_PRIOR)
