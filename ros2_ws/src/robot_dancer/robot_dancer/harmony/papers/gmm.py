"""Gaussian mixtures with full covariances."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats

# Normalised chroma lies on a surface, so a covariance needs a floor.
_LEAST_VARIANCE = 1e-3


class Gaussians(NamedTuple):
    """Weights [M], means [M, D] and covariances [M, D, D]."""

    weights: Floats
    means: Floats
    covariances: Floats

    def _joint(self, points: Floats) -> Floats:
        factors = np.linalg.cholesky(self.covariances)
        whitened = (points - self.means[:, None]) @ np.linalg.inv(factors).transpose(0, 2, 1)
        volumes = np.log(np.sqrt(2 * np.pi) * factors.diagonal(axis1=1, axis2=2)).sum(axis=1)
        distances = np.einsum("mnd,mnd->nm", whitened, whitened)
        return np.asarray(np.log(self.weights) - volumes - distances / 2)

    def log_density(self, points: Floats) -> Floats:
        """Return log p [N] for points [N, D] (Sumi et al. 2011, equation 7)."""
        return np.asarray(np.logaddexp.reduce(self._joint(points), axis=1))


def fit_gaussians(points: Floats, components: int, iterations: int = 30) -> Gaussians:
    """Fit points [N, D] by expectation-maximisation."""
    floor = _LEAST_VARIANCE * np.eye(points.shape[1])
    seeds = points[np.random.default_rng(0).choice(len(points), components, replace=False)]
    spread = np.tile(np.cov(points.T) + floor, (components, 1, 1))
    mixture = Gaussians(np.full(components, 1 / components), seeds, spread)
    for _ in range(iterations):
        joint = mixture._joint(points)
        shares = np.exp(joint - joint.max(axis=1, keepdims=True)) + 1e-12
        shares /= shares.sum(axis=1, keepdims=True)
        counts = shares.sum(axis=0)
        means = shares.T @ points / counts[:, None]
        offsets = points - means[:, None]
        scatter = (offsets * shares.T[:, :, None]).transpose(0, 2, 1) @ offsets
        mixture = Gaussians(counts / len(points), means, scatter / counts[:, None, None] + floor)
    return mixture
