"""The default filter's particles, and the compiled loops over them.

A cloud is [4, L]: the phase from one beat (0) to the next (1), the rate in beats a second,
the bar class (see `network_output`), and the weight.
"""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.fusion.resampling import systematic_resample
from robot_dancer.beat.network.hmm import TEMPOS
from robot_dancer.beat.network.network_output import NEXT_IN_BAR
from robot_dancer.jit import kernel, vector_kernel

PHASE, RATE, BAR, WEIGHT = range(4)
SLOWEST, FASTEST = float(TEMPOS[0]) / 60, float(TEMPOS[-1]) / 60  # beats a second
PHASE_STEPS = 64
RATE_STEPS = 256
RATES = np.linspace(SLOWEST, FASTEST, RATE_STEPS)

# Particles within this share of a beat, and of the rate, are one reading of the music.
_MODE_PHASE, _MODE_RATE = 0.16, 0.06
_CELLS = 16  # rates in the grid on which a rival reading is sought


@kernel
def _uniform(seed: Ints) -> float:
    """Step a 64-bit linear congruential generator; NumPy's would cost more than the filter."""
    seed[0] = seed[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (seed[0] >> np.uint64(11)) * 2.0**-53  # type: ignore[no-any-return]


@kernel
def _noise(seed: Ints) -> float:
    """Return triangular noise of unit variance."""
    return (_uniform(seed) - _uniform(seed)) * 2.449


@kernel
def _draw(cumulative: Floats, seed: Ints) -> float:
    """Return a bin, by its share, plus a uniform offset within it."""
    return float(np.searchsorted(cumulative, _uniform(seed) * cumulative[-1]) + _uniform(seed))


@kernel
def _carry(cloud: Floats, particle: int) -> None:
    """Move to the next beat of the bar, or the one before, if the phase has left 0 to 1."""
    if cloud[PHASE, particle] >= 1:
        cloud[PHASE, particle] -= 1
        cloud[BAR, particle] = NEXT_IN_BAR[int(cloud[BAR, particle])]
    elif cloud[PHASE, particle] < 0:
        cloud[PHASE, particle] = min(cloud[PHASE, particle] + 1, 1 - 1e-9)
        place = cloud[BAR, particle]
        cloud[BAR, particle] = 3 if place == 0 else 6 if place == 4 else place - 1


@kernel
def advance(cloud: Floats, seconds: float, by_phase: Floats) -> None:
    """Move through frames, weighing at each by its row of `by_phase` [frames, PHASE_STEPS]."""
    for table in by_phase:
        for particle in range(cloud.shape[1]):
            cloud[PHASE, particle] += cloud[RATE, particle] * seconds
            _carry(cloud, particle)
            cloud[WEIGHT, particle] *= table[int(cloud[PHASE, particle] * PHASE_STEPS)]


@kernel
def weigh_by_past_phase(cloud: Floats, age: float, by_phase: Floats) -> None:
    """Weigh by the phase that each particle had `age` seconds ago."""
    for particle in range(cloud.shape[1]):
        phase = cloud[PHASE, particle] - age * cloud[RATE, particle]
        cloud[WEIGHT, particle] *= by_phase[int(np.floor(phase * PHASE_STEPS)) % PHASE_STEPS]


@kernel
def weigh(cloud: Floats, by_rate: Floats, by_bar: Floats) -> None:
    """Weigh by a table over RATES and by one over bar classes, and normalise."""
    total = 0.0
    for particle in range(cloud.shape[1]):
        step = int((cloud[RATE, particle] - SLOWEST) / (FASTEST - SLOWEST) * (RATE_STEPS - 1) + 0.5)
        cloud[WEIGHT, particle] *= by_rate[step] * by_bar[int(cloud[BAR, particle])]
        total += cloud[WEIGHT, particle]
    for particle in range(cloud.shape[1]):
        cloud[WEIGHT, particle] /= total


@kernel
def renew(cloud: Floats, rate_noise: float, phase_noise: float, slips: float, seed: Ints) -> None:
    """Resample and diffuse. A share `slips` of the weight loses its place in the bar.

    Drawing by the root of the weight, and keeping the root, lets unlikely readings live on.
    """
    old = cloud.copy()
    roots = np.sqrt(old[WEIGHT])
    parents = systematic_resample(roots / roots.sum(), _uniform(seed))
    for particle, parent in enumerate(parents):
        rate, weight, place = old[RATE, parent], roots[parent], old[BAR, parent]
        chance = _uniform(seed)
        # Tempo mostly holds, and now and then moves at once.
        rate *= 1 + rate_noise * _noise(seed) * (6 if chance < 0.05 else 1)
        if chance > 0.97:
            place, weight = int(_uniform(seed) * len(NEXT_IN_BAR)), weight * slips / 0.03
        cloud[PHASE, particle] = old[PHASE, parent] + phase_noise * _noise(seed)
        cloud[RATE, particle] = min(max(rate, SLOWEST), FASTEST)
        cloud[BAR, particle], cloud[WEIGHT, particle] = place, weight
        _carry(cloud, particle)


@kernel
def scatter(
    cloud: Floats, count: int, share: float, phases: Floats, rates: Floats, bars: Floats, seed: Ints
) -> None:
    """Redraw `count` particles from the three distributions, to hold `share` of the weight."""
    weight = cloud[WEIGHT].sum() * share / count
    phases, rates, bars = np.cumsum(phases), np.cumsum(rates), np.cumsum(bars)
    stride = cloud.shape[1] / count
    offset = _uniform(seed)
    for number in range(count):
        particle = int((number + offset) * stride)
        cloud[PHASE, particle] = (_draw(phases, seed) + len(phases) - 0.5) / len(phases) % 1
        cloud[RATE, particle] = SLOWEST + _draw(rates, seed) / len(rates) * (FASTEST - SLOWEST)
        cloud[BAR, particle], cloud[WEIGHT, particle] = int(_draw(bars, seed)), weight


@vector_kernel
def _shift(cloud: Floats, phase: float, rate: float) -> tuple[float, float, float]:
    """Return the mean phase and rate of the particles near a state, and their weight."""
    mass = phases = rates = 0.0
    for particle in range(cloud.shape[1]):
        apart = cloud[PHASE, particle] - phase
        apart -= np.floor(apart + 0.5)
        near = (abs(apart) < _MODE_PHASE) & (abs(cloud[RATE, particle] - rate) < _MODE_RATE * rate)
        weight = cloud[WEIGHT, particle] * near
        mass += weight
        phases += weight * apart
        rates += weight * (cloud[RATE, particle] - rate)
    return (phase + phases / (mass + 1e-300)) % 1, rate + rates / (mass + 1e-300), mass


@kernel
def mode(cloud: Floats, phase: float, rate: float, loyalty: float) -> tuple[float, float, float]:
    """Return the heaviest cluster's phase, rate and weight.

    The cluster at the given state is kept unless another is `loyalty` times heavier.
    """
    phase, rate, mass = _shift(cloud, phase, rate)
    if mass * (1 + loyalty) > 1:
        return _shift(cloud, phase, rate)
    cells, chosen = np.zeros(_CELLS * _CELLS), 0
    places = np.empty(cloud.shape[1], np.int64)
    for particle in range(cloud.shape[1]):
        height = np.log(cloud[RATE, particle] / SLOWEST) / np.log(FASTEST / SLOWEST)
        places[particle] = int(height * (_CELLS - 0.01)) * _CELLS + int(cloud[PHASE, particle] * 8)
        cells[places[particle]] += cloud[WEIGHT, particle]
    for particle in range(cloud.shape[1]):
        if cells[places[particle]] > cells[places[chosen]]:
            chosen = particle
    rival_phase, rival_rate, _ = _shift(cloud, cloud[PHASE, chosen], cloud[RATE, chosen])
    rival = _shift(cloud, rival_phase, rival_rate)
    return rival if rival[2] > loyalty * mass else _shift(cloud, phase, rate)


@kernel
def bar_class(cloud: Floats, phase: float, rate: float) -> int:
    """Return the likeliest class of the beat nearest in time, among the particles near a state."""
    votes = np.zeros(len(NEXT_IN_BAR))
    for particle in range(cloud.shape[1]):
        apart = cloud[PHASE, particle] - (phase if phase < 0.5 else phase - 1)
        if abs(cloud[RATE, particle] - rate) < _MODE_RATE * rate:
            place = int(cloud[BAR, particle])
            if abs(apart) < _MODE_PHASE:
                votes[place] += cloud[WEIGHT, particle]
            elif abs(apart - 1) < _MODE_PHASE:
                votes[NEXT_IN_BAR[place]] += cloud[WEIGHT, particle]
    return int(np.argmax(votes))
