"""Latent harmonic allocation by variational Bayes (Sakaue et al. 2013, section 3).

Each source's overtone weights are a mix of fixed templates. Unit templates give plain LHA, and an
overtone corpus gives OC-LHA. A responsibility is a product of a (frame, source) term and a
(source, overtone, bin) term, so the tensor of them all is never formed.
"""

import numpy as np
from scipy.special import digamma, gammaln

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import KEYS, LOWEST
from robot_dancer.jit import vector_kernel
from robot_dancer.pitch.papers.filterbanks import WAVELET_CENTS

OVERTONES = 6
OFFSETS = 1200 * np.log2(np.arange(1, OVERTONES + 1))
SOURCES = np.arange(1200.0, 8401.0, 100)
"""The fundamentals that the sources start from, in cents: C1 to C7."""
GAMMA_0 = 1e-3
"""The priors of section 4.3. Alpha, beta, delta and w are one, and m is zero."""

_PARTICLES_IN_A_FRAME = 1e4
"""Observations in a mean frame. The paper gives no scale, and this one drowns the priors."""
_ITERATIONS, _ITERATIONS_FROM_RANDOM = 100, 1000
"""As in section 4.3."""
_FRAMES_IN_CACHE = 256
# The least density: an outlier's bin stays finite, and no product becomes denormal.
_LEAST_LOG_DENSITY = -50.0


@vector_kernel
def _exp_digamma(values: Floats) -> Floats:
    """For values of 1 or more, within 1e-6: four steps of the recurrence, then the series."""
    result = np.empty_like(values)
    flat, out = values.reshape(-1), result.reshape(-1)
    for index in range(len(flat)):
        x = flat[index]
        steps = (2 * x + 1) / (x * (x + 1)) + (2 * x + 5) / ((x + 2) * (x + 3))
        y = x + 3.5
        series = y + (1 / 24 - 37 / 5760 / (y * y)) / y
        small = -steps / 16  # exp by a short series, squared four times, so that it vectorises
        factor = 1 + small * (1 + small * (1 / 2 + small * (1 / 6 + small * (1 / 24 + small * (
            1 / 120 + small / 720
        )))))  # fmt: skip
        for _ in range(4):
            factor *= factor
        out[index] = series * factor
    return result


def _dirichlet_divergence(counts: Floats) -> float:
    """Return the KL divergence of Dirichlets [N, K] from flat ones."""
    totals = counts.sum(axis=1, keepdims=True)
    expected = ((counts - 1) * (digamma(counts) - digamma(totals))).sum()
    constants = (
        gammaln(totals).sum() - gammaln(counts).sum() - len(counts) * gammaln(counts.shape[1])
    )
    return float(expected + constants)


class Allocation:
    """The posterior for particle counts X [D, F] at `cents` [F], given templates [J, M].

    Attributes:
        alpha: [D, K] each source's share of each frame.
        beta: [K, J] each template's share of each source.
        gamma, delta, mean, w: [K] the Gaussian-Wishart over each source's pitch and precision.
    """

    def __init__(self, counts: Floats, cents: Floats, templates: Floats) -> None:
        self.counts, self.templates = counts, templates
        self._places = cents - OFFSETS[: templates.shape[1], None]  # x_f - o_m

    def start_on_scale(self, overtones: Floats, sources: Floats = SOURCES) -> None:
        """Start with sources on the given pitches, with these overtone weights (36 and 37)."""
        distances = abs(self._places - sources[:, None, None])
        heard = overtones * (distances.min(axis=2) < 50)
        alpha = (self.counts[:, distances.argmin(axis=2)] * heard.astype(np.float32)).sum(axis=2)
        alpha *= self.counts.sum() / (alpha.sum() + 1e-12)
        self.alpha = np.ascontiguousarray(1 + alpha)
        mix, wanted = np.ones(len(self.templates)), self.templates @ overtones
        for _ in range(100):  # Euclidean NMF finds the mix of templates nearest to the weights
            mix *= wanted / (self.templates @ (mix @ self.templates))
        self.gamma = self.alpha.sum(axis=0, dtype=float)
        self.beta = 1 + self.gamma[:, None] * mix / mix.sum()
        self.delta, self.mean, self.w = self.gamma, sources, 1 / (self.gamma * 50**2)

    def start_at_random(self, rng: np.random.Generator, sources: int = len(SOURCES)) -> None:
        """Start from responsibilities whose factors are drawn from a uniform distribution."""
        self.alpha = np.empty((len(self.counts), sources), self.counts.dtype)
        self._maximise(
            rng.random(self.alpha.shape).astype(self.counts.dtype),
            rng.random((sources, *self.templates.shape)),
            rng.random((sources, *self._places.shape)).astype(self.counts.dtype),
        )

    def _expectations(self) -> tuple[Floats, Floats, Floats]:
        """Return the factors of equation 18, the first only up to a constant in each frame."""
        mixes = np.exp(digamma(self.beta) - digamma(self.beta.sum(axis=1, keepdims=True)))
        log_precision = digamma(self.delta / 2) + np.log(2 * self.w)  # A.4
        peak, sharpness, mean = (
            np.asarray(each, self.counts.dtype)[:, None, None]
            for each in (
                (log_precision - np.log(2 * np.pi) - 1 / self.gamma) / 2,  # A.3 and A.5
                self.w * self.delta / 2,
                self.mean,
            )
        )
        exponent = peak - sharpness * (self._places.astype(self.counts.dtype) - mean) ** 2
        densities = np.exp(np.maximum(exponent, _LEAST_LOG_DENSITY, out=exponent), out=exponent)
        return _exp_digamma(self.alpha), mixes[:, :, None] * self.templates, densities

    def _maximise(self, shares: Floats, mixes: Floats, densities: Floats) -> None:
        """Apply equations 23 to 28 to factors [D, K], [K, J, M] and [K, M, F]."""
        overtones = mixes.sum(axis=1)
        spectra = (overtones.astype(densities.dtype)[:, None] @ densities)[:, 0]
        pull = np.zeros(spectra.shape)
        for start in range(0, len(shares), _FRAMES_IN_CACHE):
            frames = slice(start, start + _FRAMES_IN_CACHE)
            ratio = shares[frames] @ spectra
            np.divide(self.counts[frames], ratio, out=ratio)
            self.alpha[frames] = 1 + shares[frames] * (ratio @ spectra.T)
            pull += shares[frames].T @ ratio
        powers = self._places[:, :, None] ** np.arange(3)
        moments = ((densities * pull[:, None]).transpose(1, 0, 2) @ powers).transpose(2, 1, 0)
        self.beta = 1 + (mixes * moments[0][:, None]).sum(axis=2)
        count, first, second = (moments * overtones).sum(axis=2)
        self.gamma, self.delta = GAMMA_0 + count, 1 + count
        self.mean = first / self.gamma
        self.w = 1 / (1 + second - self.gamma * self.mean**2)

    def step(self) -> None:
        """Do one VB-E step and one VB-M step."""
        self._maximise(*self._expectations())

    def bound(self) -> float:
        """Return the variational lower bound on log p(X), after an E step."""
        shares, mixes, densities = self._expectations()
        shares = shares / np.exp(digamma(self.alpha.sum(axis=1, keepdims=True)))
        fit = self.counts * np.log(shares @ np.einsum("kjm,kmf->kf", mixes, densities))
        ratio, shape = GAMMA_0 / self.gamma, self.delta / 2
        pitch = (ratio - np.log(ratio) - 1 + GAMMA_0 * self.w * self.delta * self.mean**2) / 2
        precision = (shape - 0.5) * digamma(shape) - gammaln(shape) + gammaln(0.5)
        precision += shape * (self.w - 1) - np.log(self.w) / 2
        priors = _dirichlet_divergence(self.alpha) + _dirichlet_divergence(self.beta)
        return float(fit.sum() - priors - pitch.sum() - precision.sum())


def lha_salience(
    spectrogram: Floats, templates: Floats, init: str, iterations: int = 0, seed: int = 0
) -> Floats:
    """Return [frames, 88]: N_dk of the strongest source nearest to each key (section 4.3)."""
    scale = _PARTICLES_IN_A_FRAME / (spectrogram.sum(axis=1).mean() + 1e-12)
    model = Allocation(spectrogram * np.float32(scale), WAVELET_CENTS, templates)
    if init == "random":
        model.start_at_random(np.random.default_rng(seed))
    else:
        model.start_on_scale((0.5 if init == "exp" else 1.0) ** np.arange(OVERTONES))
    for _ in range(iterations or (_ITERATIONS_FROM_RANDOM if init == "random" else _ITERATIONS)):
        model.step()
    salience = np.zeros((len(spectrogram), len(KEYS)), np.float32)
    for column, activity in zip(
        np.round(model.mean / 100) + 12 - LOWEST, model.alpha.T, strict=True
    ):
        if 0 <= column < len(KEYS):
            salience[:, int(column)] = np.maximum(salience[:, int(column)], activity - 1)
    return salience
