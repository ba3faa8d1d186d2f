"""Mixtures of von Mises-Fisher distributions over chroma (Ohkita et al. 2017, section 5.2)."""

from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.errors import RobotDancerError
from robot_dancer.harmony.chord import CLASSES, NO_CHORD

_MAX_CONCENTRATION = 2000.0
"""A spread of about 4 degrees. A component that settles on one example would have no bound."""
_NO_CHORD_ODDS = 0.25
"""The prior of no chord against that of one triad, so that drums under a chord do not hide it."""
_LEAST_EXAMPLES = 5
"""Beats for each component."""


@dataclass(frozen=True)
class Mixture:
    """Mixtures of von Mises-Fisher distributions: the model of `--method vmf`.

    For a unit vector x, p(x) is the sum over k of exp(offsets[k] + slopes[k] . x). Leading axes
    hold several mixtures; a chord model has 25, for the triads and no chord.

    Attributes:
        slopes: [..., K, D] each component's concentration times its mean direction.
        offsets: [..., K] the log of its weight times its normalising constant.
        plain_chroma: Whether it was fitted to plain sums of power, not to compressed chroma.

    Example:
        >>> towards_x = Mixture(slopes=np.array([[5.0, 0.0]]), offsets=np.zeros(1))
        >>> towards_x.log_density(np.eye(2)).tolist()
        [5.0, 0.0]
    """

    slopes: Floats
    offsets: Floats
    plain_chroma: bool = False

    def log_density(self, points: Floats) -> Floats:
        """Score points under each mixture.

        Args:
            points: [N, D] unit vectors.

        Returns:
            [N, ...] natural logs of the density.
        """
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


def fit_chords(
    chromas: Floats, classes: Ints, components: int = 4, *, tied: bool = True
) -> Mixture:
    """Fit a mixture for each of the 24 triads and no chord, with the priors folded in.

    If `tied`, chords of one quality share a mixture, turned to each root, so that every example
    teaches twelve. Otherwise each learns from its own examples alone.
    """
    slopes, offsets = list[Floats](), list[Floats]()
    for index, harmony in enumerate(CLASSES):
        shared = tied and harmony != NO_CHORD
        if shared and harmony.root:
            slopes.append(np.roll(slopes[-1], 1, axis=1))
            offsets.append(offsets[-1])
            continue
        members = classes // 12 == index // 12 if shared else classes == index
        turns = (np.arange(12) + classes[members, None] - index) % 12
        examples = np.take_along_axis(chromas[members], turns, axis=1)
        if len(examples) < _LEAST_EXAMPLES * components:
            name = f"a chord of quality {harmony.quality}" if shared else harmony.label
            raise RobotDancerError(f"only {len(examples)} beats have {name}; add more music")
        mixture = fit_mixture(examples, components)
        slopes.append(mixture.slopes)
        offsets.append(mixture.offsets + (np.log(_NO_CHORD_ODDS) if harmony == NO_CHORD else 0))
    return Mixture(np.array(slopes), np.array(offsets))
