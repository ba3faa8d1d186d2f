"""What is added by hand to a network with a recurrent stage, which is of format 2 or 3.

A network of format 4 is trained to need none of this.
"""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.legacy.lstm_network import PHASE, LstmNetwork
from robot_dancer.beat.network import hmm
from robot_dancer.beat.network import network_output as out
from robot_dancer.beat.network.layers import stepwise_dense
from robot_dancer.beat.network.network_input import INPUTS

STACK_SHARE = np.float32(0.35)
"""Of each stack's evidence, for the offline method: they err apart, but overlap."""

# Real music is harder than what the network learnt from, so its evidence counts for these shares.
_PHASE_TRUST, _TEMPO_TRUST = np.float32(0.5), np.float32(0.7)
# For each step: of two readings that fit alike, listeners tap the one nearer 118 BPM.
_TEMPO_PRIOR = -0.03 * np.log2(hmm.TEMPOS / np.float32(118)) ** 2
# For each step. The LSTMs' own phase is a second opinion, whose errors differ from the stack's.
_LSTM_POWER = np.float32(0.02)


def corrected_likelihoods(outputs: Floats, by_lstm: Floats) -> tuple[Floats, Floats]:
    """Return the two factors that `hmm.forward` takes. `by_lstm` is from `LstmPhase`."""
    by_phase, by_tempo = (
        trust * outputs[:, columns].clip(-out.STRONGEST, out.STRONGEST)
        for trust, columns in ((_PHASE_TRUST, out.BY_PHASE), (_TEMPO_TRUST, out.BY_TEMPO))
    )
    return np.exp(by_phase) * by_lstm, np.exp(by_tempo + _TEMPO_PRIOR)


class LstmPhase:
    """What the recurrent stage's own head says of the phase."""

    def __init__(self, recurrent: LstmNetwork) -> None:
        heads = recurrent.head[:, PHASE] / len(recurrent.head)
        rows = [*(head[:, :-1].T for head in heads), heads[..., -1].sum(axis=0)]
        self._head = np.ascontiguousarray(np.vstack(rows))
        self._cells = slice(INPUTS, INPUTS + recurrent.cells)

    def likelihoods(self, inputs: Floats) -> Floats:
        """Map rows of `StepInputs` to a factor for each phase at each knot."""
        logits = stepwise_dense(inputs[:, self._cells].copy(), self._head)
        odds = np.exp(logits.clip(-30, 30)).repeat(2, axis=1)
        odds += np.roll(odds, -1, axis=1)  # the head has half as many phases
        shares = odds * (hmm.PHASES / odds.sum(axis=1, keepdims=True))
        return np.tile((shares + np.float32(0.1)) ** _LSTM_POWER, hmm.KNOTS)
