"""The distribution of the bass's pitch, by the core of PreFEst (Goto 2004), as Sumi et al. use it.

The spectrum's peaks, weighted toward the bass, are taken for a mix of harmonic tones, one at
every pitch from 29 to 261 Hz. EM finds the weights.
"""

import numpy as np

from robot_dancer.arrays import Floats

_STEP = 0.2
"""Semitones."""
PLACES = np.arange(21, 84, _STEP)
"""The note numbers at which the spectrum is given."""
FUNDAMENTALS = np.arange(21.6, 60.5, _STEP)

_WIDTH = 0.17
"""Semitones: the standard deviation of each overtone in a tone model."""
_OVERTONES = np.arange(1, 7)
_ROLL_OFF = 2.7
"""Overtones: the standard deviation of the bell curve by which their weights fall."""
_ITERATIONS = 12
"""Of EM, from equal weights in every frame."""
_BASS_BAND = np.interp(PLACES, (21, 28, 50, 76), (0.2, 1, 1, 0)).astype(np.float32)
"""The weight of each place: full from 41 to 147 Hz, and none from 659 Hz, where the tune is."""


def _tone_models() -> Floats:
    weights = np.exp(-0.5 * ((_OVERTONES - 1) / _ROLL_OFF) ** 2)
    distances = PLACES[:, None, None] - FUNDAMENTALS[:, None] - 12 * np.log2(_OVERTONES)
    tones = (np.exp(-0.5 * np.minimum((distances / _WIDTH) ** 2, 40)) @ weights).T
    return np.asarray(tones / tones.sum(axis=1, keepdims=True), np.float32)


_TONES = _tone_models()


def peak_spectrum(magnitudes: Floats, first_bin: float) -> Floats:
    """Move the peaks of spectra [frames, bins] to PLACES. Bin 1 is at note number `first_bin`."""
    below, top, above = magnitudes[:, :-2], magnitudes[:, 1:-1], magnitudes[:, 2:]
    frames, bins = np.nonzero((top > below) & (top >= above))
    below, top, above = (each[frames, bins] for each in (below, top, above))
    pitches = first_bin + 12 * np.log2(bins + 1 + (below - above) / (2 * (below - 2 * top + above)))
    places = np.round((pitches - PLACES[0]) / _STEP).astype(int)
    inside = (places >= 0) & (places < len(PLACES))
    spectrum = np.zeros((len(magnitudes), len(PLACES)), np.float32)
    np.add.at(spectrum, (frames[inside], places[inside]), top[inside])
    return spectrum


def bass_distribution(peaks: Floats) -> Floats:
    """Return [frames, FUNDAMENTALS], each row summing to one, for peaks [frames, PLACES]."""
    observed = peaks * _BASS_BAND + np.float32(1e-12)
    observed /= observed.sum(axis=1, keepdims=True)
    weights = np.full((len(peaks), len(FUNDAMENTALS)), 1 / len(FUNDAMENTALS), np.float32)
    for _ in range(_ITERATIONS):
        weights = np.maximum(weights * (observed / (weights @ _TONES) @ _TONES.T), 1e-9)
    return weights
