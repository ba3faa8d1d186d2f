"""Mixtures of von Mises-Fisher distributions over chroma (Ohkita et al. 2017, section 5.2)."""

from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.errors import RobotDancerError

_MAX_CONCENTRATION = 2000.0
_NO_CHORD_ODDS = 0.25
_LEAST_EXAMPLES = 5


@dataclass(frozen=True)
class Mixture:
    """p(x) = sum over k of exp(offsets[k] + slopes[k] . x), for unit vectors x.

    `slopes` [..., K, D] are concentration times mean direction, and `offsets` [..., K] are the
    logs of weight times normalising constant. Leading axes hold several mixtures.
    """

    slopes: Floats
    offsets: Floats

    def log_density(self, points: Floats) -> Floats:
        """Return log p [N, ...] for points [N, D]."""
        joint = np.tensordot(points, self.slopes, (-1, -1)) + self.offsets
        return np.asarray(np.logaddexp.reduce(joint, axis=-1))


def _maximise(points: Floats, shares: Floats) -> Mixture:
    from scipy.special import ive

    counts, sums = shares.sum(axis=0) + 1e-9, shares.T @ points
    lengths = np.linalg.norm(sums, axis=1) + 1e-12
    mean_length, order = np.clip(lengths / counts, 1e-3, 1 - 1e-9), points.shape[1] / 2 - 1
    # Banerjee's estimate of the concentration, then Newton's method on the exact condition.
    kappa = mean_length * (points.shape[1] - mean_length**2) / (1 - mean_length**2)
    for _ in range(3):
        kappa = np.clip(kappa, 1e-3, _MAX_CONCENTRATION)
        ratio = ive(order + 1, kappa) / ive(order, kappa)
        kappa -= (ratio - mean_length) / (1 - ratio**2 - (2 * order + 1) * ratio / kappa)
    kappa = np.clip(kappa, 1e-3, _MAX_CONCENTRATION)
    log_bessel = np.log(ive(order, kappa)) + kappa
    log_constant = order * np.log(kappa) - (order + 1) * np.log(2 * np.pi) - log_bessel
    return Mixture(sums * (kappa / lengths)[:, None], np.log(counts / len(points)) + log_constant)


def fit_mixture(points: Floats, components: int, iterations: int = 60, seed: int = 0) -> Mixture:
    """Fit unit vectors [N, D] by expectation-maximisation."""
    seeds = points[np.random.default_rng(seed).choice(len(points), components, replace=False)]
    mixture = Mixture(20 * seeds, np.zeros(components))
    for _ in range(iterations):
        joint = points @ mixture.slopes.T + mixture.offsets
        shares = np.exp(joint - joint.max(axis=1, keepdims=True))
        mixture = _maximise(points, shares / shares.sum(axis=1, keepdims=True))
    return mixture


def fit_chords(chromas: Floats, classes: Ints, components: int = 4) -> Mixture:
    """Fit a mixture for each of the 24 triads and no chord, with the priors folded in.

    Chords of one quality share a mixture, turned to each root, so every example teaches twelve.
    """
    turned = np.take_along_axis(chromas, (np.arange(12) + classes[:, None]) % 12, axis=1)
    slopes, offsets = [], []
    for group, name in enumerate(("major chords", "minor chords", "no chord")):
        examples = turned[classes // 12 == group]
        if len(examples) < _LEAST_EXAMPLES * components:
            raise RobotDancerError(f"only {len(examples)} beats have {name}; add more music")
        mixture = fit_mixture(examples, components)
        for root in range(12 if group < 2 else 1):
            slopes.append(np.roll(mixture.slopes, root, axis=1))
            offsets.append(mixture.offsets + (np.log(_NO_CHORD_ODDS) if group == 2 else 0))
    return Mixture(np.array(slopes), np.array(offsets))
