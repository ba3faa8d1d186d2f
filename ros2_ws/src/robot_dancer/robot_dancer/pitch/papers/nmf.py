"""Beta-divergence NMF under harmonicity and spectral smoothness (Vincent et al. 2010)."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import KEYS, LOWEST, hertz
from robot_dancer.pitch.papers.filterbanks import ERB_CENTRES
from robot_dancer.pitch.papers.narrowband import narrowband_spectra
from robot_dancer.settings import PitchTrackerSettings

_ITERATIONS = 50
"""The paper iterates until convergence; a fixed count bounds the time."""
_FRAMES_IN_CACHE = 256
# Floors far below anything audible, which keep divisions finite and denormals away.
_QUIETEST = 1e-6
_TINY = 1e-12


class Factorisation:
    """X [T, F] as amplitudes A [T, P] times spectra S, where S[p] = E[p] @ N[p] (equation 10)."""

    def __init__(
        self,
        observed: Floats,
        narrowband: Floats,
        envelopes: Floats,
        amplitudes: Floats,
        beta: float,
    ) -> None:
        self.observed, self.beta = observed, beta
        self.narrowband, self.envelopes, self.amplitudes = (
            array.astype(observed.dtype) for array in (narrowband, envelopes, amplitudes)
        )

    @property
    def spectra(self) -> Floats:
        """S [P, F]."""
        return np.asarray((self.envelopes[:, None] @ self.narrowband)[:, 0])

    def _pulls(self, frames: slice, spectra: Floats) -> tuple[Floats, Floats]:
        """Return Y^(beta - 2) X and Y^(beta - 1)."""
        model = self.amplitudes[frames] @ spectra + _TINY
        down = 1 / np.sqrt(model) if self.beta == 0.5 else model ** (self.beta - 1)
        return down * self.observed[frames] / model, down

    def step(self) -> None:
        """Update A by equation 11, and then E by equation 12."""
        spectra = self.spectra
        rise, fall = np.zeros_like(spectra), np.zeros_like(spectra)
        for start in range(0, len(self.observed), _FRAMES_IN_CACHE):
            frames = slice(start, start + _FRAMES_IN_CACHE)
            up, down = self._pulls(frames, spectra)
            amplitudes = self.amplitudes[frames]
            amplitudes *= (up @ spectra.T) / (down @ spectra.T + _TINY)
            np.maximum(amplitudes, _TINY, out=amplitudes)
            up, down = self._pulls(frames, spectra)
            rise += amplitudes.T @ up
            fall += amplitudes.T @ down
        above, below = ((self.narrowband @ pull[..., None])[..., 0] for pull in (rise, fall))
        self.envelopes = np.maximum(self.envelopes * above / (below + _TINY**2), _TINY)

    def divergence(self) -> float:
        """Return the sum of equation 2, or of its limits at beta 0 and 1."""
        x, y, beta = self.observed, self.amplitudes @ self.spectra + _TINY, self.beta
        if beta in (0, 1):
            ratio = x / y
            return float(np.sum(x * np.log(ratio) - x + y if beta else ratio - np.log(ratio) - 1))
        terms = x**beta + (beta - 1) * y**beta - beta * x * y ** (beta - 1)
        return float(terms.sum() / (beta * (beta - 1)))


def comb_pitches(spectra: Floats) -> Floats:
    """Return each spectrum's pitch as a MIDI note number, by the comb of equation 6."""
    candidates = np.arange(KEYS[0] - 1, KEYS[-1] + 1, 0.05)
    combs = 1 - np.cos(2 * np.pi * ERB_CENTRES[:, None] / hertz(candidates))
    return np.asarray(candidates[np.argmin(spectra**2 @ combs, axis=1)])


def nmf_salience(spectrogram: Floats, settings: PitchTrackerSettings) -> Floats:
    """Return [frames, 88] amplitudes of each key (equation 7) in an ERB spectrogram."""
    observed = spectrogram / (spectrogram.max() + np.float32(_TINY)) + np.float32(_QUIETEST)
    shape, bins = (len(observed), len(KEYS)), observed.shape[1]
    if settings.nmf_constraint == "none":
        rng = np.random.default_rng(settings.seed)
        free = np.broadcast_to(np.eye(bins, dtype=np.float32), (len(KEYS), bins, bins))
        start = free, rng.random((len(KEYS), bins)), rng.random(shape)
    else:
        start = *narrowband_spectra(settings), np.ones(shape)
    model = Factorisation(observed, *start, settings.nmf_beta)
    for _ in range(settings.iterations or _ITERATIONS):
        model.step()
    spectra, salience = model.spectra, np.zeros(shape, np.float32)
    pitches = np.round(comb_pitches(spectra)) if settings.nmf_constraint == "none" else KEYS
    for key in KEYS:
        amplitudes, own = model.amplitudes[:, pitches == key], spectra[pitches == key]
        salience[:, key - LOWEST] = np.sqrt((amplitudes @ (own @ own.T) * amplitudes).sum(axis=1))
    return salience
