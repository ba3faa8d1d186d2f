"""The overtone weights of real instruments, as a hull (Sakaue et al. 2013, 2.3 and 4.1)."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.pitch.papers.filterbanks import WAVELET_CENTS, wavelet_spectrogram
from robot_dancer.pitch.papers.lha import OFFSETS, OVERTONES

PROGRAMS = range(80)
"""The General MIDI instruments before the synthetic sounds."""

_A4 = 5700


def is_harmonic(spectrum: Floats) -> bool:
    """Tell whether half of an A4's spectrum is within 100 cents of its overtones (31)."""
    near = (abs(WAVELET_CENTS[:, None] - _A4 - OFFSETS) < 100).any(axis=1)
    return bool(spectrum[near].sum() >= spectrum.sum() / 2 > 0)


def has_valid_pitch(spectrum: Floats) -> bool:
    """Tell whether subharmonic summation hears an A4 (equation 34)."""
    shifted = np.interp(WAVELET_CENTS + OFFSETS[:, None], WAVELET_CENTS, spectrum, right=0)
    salience = 0.84 ** np.arange(1, OVERTONES + 1) @ shifted
    return bool(abs(WAVELET_CENTS[salience.argmax()] - _A4) <= 50)


def reduce_vertices(weights: Floats, depth: int) -> Floats:
    """Keep the `depth` rows at each end of each overtone's axis (equations 9 to 11)."""
    order = weights.argsort(axis=0, kind="stable")
    return np.asarray(weights[np.union1d(order[:depth], order[-depth:])])


def build_corpus(notes: Floats, depth: int = 2) -> Floats:
    """Return templates [J, 6], each summing to one, from recordings [N, samples] of A4."""
    spectra = [wavelet_spectrogram(note).sum(axis=0, dtype=float) for note in notes]
    kept = [spectrum for spectrum in spectra if is_harmonic(spectrum) and has_valid_pitch(spectrum)]
    if len(kept) < 2:
        raise RobotDancerError("has too few instruments that play an A4; use a General MIDI one")
    nearest = np.round(2 ** ((WAVELET_CENTS - _A4) / 1200))  # equation 35
    weights = np.array(kept) @ (nearest[:, None] == np.arange(1, OVERTONES + 1))
    return reduce_vertices(weights / weights.sum(axis=1, keepdims=True), depth)
