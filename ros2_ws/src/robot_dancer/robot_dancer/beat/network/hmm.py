"""A hidden Markov model of tempo and phase, with one more state for "no music".

It is the beat network's last layer, and its only long memory. The network is trained through it,
so what the network gives is just the evidence that each step adds.
"""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel, vector_kernel

STEP = 0.04
"""Seconds from one step to the next."""
ROWS, PHASES = 80, 32
STATES = ROWS * PHASES
TEMPOS = np.geomspace(48, 224, ROWS).astype(np.float32)
"""BPM of each row of states. Phase 0 of a row is centred on the beat."""
KNOTS = 6
"""Phase evidence is given for so many tempos and interpolated, as a beat is more than an onset."""

NEAR_ROWS, NEAR_PHASES = 3, 4
"""States within 6 % of a tempo and an eighth of a beat are one reading of the music."""

# Chances for each step.
PHASE_SLIP = np.float32(0.012)  # to each neighbour: a player's 1.7 % of a beat, each beat
TEMPO_SLIP = np.float32(0.008)  # to each neighbour: a drift of about 1 % in a second
JUMP = np.float32(0.001)  # to any state: a new tempo every 40 s
SWITCH = np.float32(0.001)  # between music and none

STAY = np.float32(1 - 2 * PHASE_SLIP - 2 * TEMPO_SLIP - JUMP - SWITCH)
_PLACES = np.arange(ROWS) * (KNOTS - 1) / ROWS
KNOT_BELOW, KNOT_SHARE = _PLACES.astype(np.int64), (_PLACES % 1).astype(np.float32)
_PACES = TEMPOS.astype(np.float64) / 60 * STEP * PHASES


def first_belief() -> Floats:
    """Return [STATES + 1] at the start of a stream; the last is "no music"."""
    return np.append(np.full(STATES, 0.3 / STATES), 0.7).astype(np.float32)


def advances(first: int, count: int) -> Ints:
    """Return [count, ROWS], the whole phases by which each row moves at each step.

    Rounding the distance covered, and not each move, keeps the belief from blurring.
    """
    covered = np.rint(np.arange(first, first + count + 1)[:, None] * _PACES).astype(np.int64)
    return np.diff(covered, axis=0)


@vector_kernel
def spread(belief: Floats, moves: Ints, floor: float, adjoint: bool, result: Floats) -> None:
    """Let each row slip to its neighbours, move it on, and add `floor` to every state.

    With `adjoint` the rows move first, as training needs for the transpose. Unsigned indices
    spare numba's wrap-around checks, which would stop the loops from vectorising.
    """
    width, one = np.uint64(len(belief) // ROWS), np.uint64(1)
    doubled = np.empty(2 * STATES, np.float32)  # each row twice, so that a turn is a slice
    for row in range(ROWS):
        source, target = np.uint64(row) * width, np.uint64(2 * row) * width
        for phase in range(width):
            doubled[target + phase] = doubled[target + width + phase] = belief[source + phase]
    for row in range(ROWS):
        lower, upper, target = max(row - 1, 0), min(row + 1, ROWS - 1), np.uint64(row) * width
        # No move is 0 or nearly a beat, so a slice and its neighbours stay inside their row.
        here = np.uint64(2 * row * PHASES + -moves[row] % PHASES)
        below = np.uint64(2 * lower * PHASES + -moves[lower if adjoint else row] % PHASES)
        above = np.uint64(2 * upper * PHASES + -moves[upper if adjoint else row] % PHASES)
        for phase in range(width):
            result[target + phase] = (
                STAY * doubled[here + phase]
                + PHASE_SLIP * (doubled[here + phase - one] + doubled[here + phase + one])
                + TEMPO_SLIP * (doubled[below + phase] + doubled[above + phase])
                + np.float32(floor)
            )


@vector_kernel
def likelihood(knots: Floats, by_tempo: float, row: int, phase: int) -> float:
    """Return one state's likelihood, from a step's row of `by_phase` and its tempo's factor."""
    below = np.uint64(KNOT_BELOW[row] * PHASES) + np.uint64(phase)
    upper = by_tempo * KNOT_SHARE[row]
    return float((by_tempo - upper) * knots[below] + upper * knots[below + np.uint64(PHASES)])


@vector_kernel
def forward(
    by_phase: Floats, by_tempo: Floats, moves: Ints, belief: Floats, priors: Floats
) -> tuple[Floats, Floats, Floats]:
    """Filter some steps, updating `belief` in place.

    Args:
        by_phase: Likelihoods [steps, KNOTS * PHASES], relative to that of no music.
        by_tempo: Further factors [steps, ROWS].
        moves: From `advances`.
        belief: As from `first_belief`.
        priors: Filled with each step's belief before its evidence, as a ring of any length.

    Returns:
        The chances of each phase [steps, PHASES] and tempo [steps, ROWS], which both sum to the
        chance of music, and each step's normaliser.
    """
    steps = len(by_phase)
    phases, tempos = np.zeros((steps, PHASES), np.float32), np.empty((steps, ROWS), np.float32)
    totals = np.empty(steps, np.float32)
    width = np.uint64(len(belief) // ROWS)
    for step in range(steps):
        prior, none, knots, sums = (
            priors[step % len(priors)],
            belief[-1],
            by_phase[step],
            phases[step],
        )
        spread(belief, moves[step], (JUMP * (1 - none) + SWITCH * none) / STATES, False, prior)
        belief[-1] = total = none + SWITCH * (1 - 2 * none)
        for row in range(ROWS):
            start, factor, mass = np.uint64(row) * width, by_tempo[step, row], np.float32(0)
            for phase in range(width):
                value = prior[start + phase] * likelihood(knots, factor, row, phase)
                belief[start + phase] = value
                sums[phase] += value
                mass += value
            tempos[step, row] = mass
            total += mass
        totals[step], scale = total, np.float32(1 / total)
        belief *= scale
        sums *= scale
        tempos[step] *= scale
    return phases, tempos, totals


@kernel
def likeliest(phases: Floats, tempos: Floats) -> tuple[float, float, float]:
    """Return one step's likeliest phase in beats, its beats a second, and that tempo's chance."""
    peak, most = 0, 0.0
    for phase in range(PHASES):
        near = 0.0
        for apart in range(-NEAR_PHASES // 2, NEAR_PHASES // 2 + 1):
            near += phases[(phase + apart) % PHASES]
        if near > most:
            peak, most = phase, near
    near, shift = 1e-30, 0.0
    for apart in range(-NEAR_PHASES, NEAR_PHASES + 1):
        near += phases[(peak + apart) % PHASES]
        shift += apart * phases[(peak + apart) % PHASES]
    best, chance, tempo = int(np.argmax(tempos)), 1e-30, 1e-28
    for row in range(max(0, best - NEAR_ROWS), min(ROWS, best + NEAR_ROWS + 1)):
        chance += tempos[row]
        tempo += tempos[row] * TEMPOS[row]
    return (peak + shift / near) / PHASES % 1, tempo / chance / 60, min(chance, 1.0)
