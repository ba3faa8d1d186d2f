"""The Markov model's belief over tempo and phase, to which every sense adds its evidence."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.network import hmm
from robot_dancer.beat.network.hmm import PHASES, ROWS, STATES, TEMPOS
from robot_dancer.jit import vector_kernel

# A band that changes its tempo does so from where it is in the beat, and seldom by over a quarter.
_LEAP, _LEAP_ROWS = np.float32(0.005), 11  # the chance at each step, and how far
_MOVES_AT_ONCE = 250
_BY_PHASE = hmm.KNOTS * PHASES  # columns of the evidence


class Reading(NamedTuple):
    """The likeliest phase in beats, its tempo in beats a second, and the chance of both."""

    phase: float
    rate: float
    chance: float


@vector_kernel
def _leap(states: Floats) -> None:
    """Spread a little of each state over the nearby tempos, at the same phase."""
    sums = np.zeros((ROWS + 1, PHASES))
    for row in range(ROWS):
        for phase in range(PHASES):
            sums[row + 1, phase] = sums[row, phase] + states[row, phase]
    for row in range(ROWS):
        low, high = sums[max(row - _LEAP_ROWS, 0)], sums[min(row + _LEAP_ROWS + 1, ROWS)]
        for phase in range(PHASES):
            nearby = max(high[phase] - low[phase], 0.0) / (2 * _LEAP_ROWS + 1)
            states[row, phase] += _LEAP * (nearby - states[row, phase])


@vector_kernel
def _step(
    belief: Floats, evidence: Floats, by_tempo: Floats, moves: Ints, prior: Floats
) -> tuple[float, float, float]:
    _leap(belief[:STATES].reshape(ROWS, PHASES))
    belief[STATES] = 0  # whether there is music at all is decided elsewhere
    by_phase = evidence[:_BY_PHASE].reshape(1, -1)
    by_tempo = (evidence[_BY_PHASE:] * by_tempo).reshape(1, -1)
    phases, tempos, _ = hmm.forward(by_phase, by_tempo / by_tempo.max(), moves, belief, prior)
    phase, rate, chance = hmm.likeliest(phases[0], tempos[0])
    near = 0.0
    for apart in range(-hmm.NEAR_PHASES, hmm.NEAR_PHASES + 1):
        near += phases[0, (round(phase * PHASES) + apart) % PHASES]
    return phase, rate, min(near, chance, 1.0)


@vector_kernel
def _weigh_the_past(states: Floats, age: float, by_phase: Floats) -> None:
    twice, total = np.concatenate((by_phase, by_phase)), np.float32(0)
    for row in range(ROWS):
        then = twice[-round(age * TEMPOS[row] / 60 * PHASES) % PHASES :]
        for phase in range(PHASES):
            states[row, phase] *= then[phase]
            total += states[row, phase]
    states /= total


class Belief:
    """Starts out knowing nothing."""

    def __init__(self) -> None:
        self._belief = np.full(STATES + 1, 1 / STATES, np.float32)
        self._prior, self._steps = np.empty((1, STATES), np.float32), 0

    def step(self, evidence: Floats, by_tempo: Floats) -> Reading:
        """Go on by `hmm.STEP`, with a row of `BeatEvidence` and further factors [ROWS]."""
        if not (turn := self._steps % _MOVES_AT_ONCE):
            self._moves = hmm.advances(self._steps, _MOVES_AT_ONCE)
        self._steps += 1
        moves = self._moves[turn : turn + 1]
        return Reading(*_step(self._belief, evidence, by_tempo, moves, self._prior))

    def weigh_the_past(self, age: float, by_phase: Floats) -> None:
        """Weigh each state by a likelihood [PHASES] of the phase that it had `age` seconds ago."""
        if (by_phase != 1).any():
            _weigh_the_past(self._belief[:STATES].reshape(ROWS, PHASES), age, by_phase)
