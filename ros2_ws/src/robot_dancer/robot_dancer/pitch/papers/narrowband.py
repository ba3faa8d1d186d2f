"""The fixed spectra from which each pitch's spectrum is mixed (Vincent et al. 2010, III-B)."""

import math

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.scale import KEYS, hertz
from robot_dancer.pitch.papers.filterbanks import (
    ERB_CENTRES,
    ERB_SPACINGS,
    from_erb,
    hann_response,
    to_erb,
)
from robot_dancer.settings import PitchTrackerSettings

# Table II: the best total bandwidth on each scale.
_BEST_SPAN = {"erb": 22.0, "octave": 13 / 3, "partial": 6.0}


def band_window(name: str, order: int, place: Floats) -> Floats:
    """Return a window of unit bandwidth (equations 20 to 23)."""
    if name == "gammatone":
        k = math.sqrt(math.pi) * math.gamma(order - 0.5) / math.gamma(order)
        return np.asarray((1 + (k * place) ** 2) ** -float(order))
    if name == "rectangular":
        return np.asarray(abs(place) <= 0.5, float)
    within = np.minimum(abs(place), 1)
    return np.asarray(1 - within if name == "triangular" else (1 + np.cos(np.pi * within)) / 2)


def _from_fundamental(scale: str, fundamental: Floats, frequency: Floats) -> Floats:
    """Return distances on a scale (equations 17 to 19)."""
    if scale == "erb":
        return to_erb(frequency) - to_erb(fundamental)
    ratio = frequency / fundamental
    return np.asarray(np.log2(ratio) if scale == "octave" else ratio - 1)


def _ratio_at(scale: str, fundamental: Floats, distance: Floats) -> Floats:
    if scale == "erb":
        return from_erb(to_erb(fundamental) + distance) / fundamental
    return np.asarray(2**distance if scale == "octave" else 1 + distance)


def narrowband_spectra(settings: PitchTrackerSettings) -> tuple[Floats, Floats]:
    """Return N [88, bands, 250] (equation 13) and envelopes E [88, bands] of -6 dB an octave.

    Without the smoothness constraint, each partial is a band of its own. Unused bands are zero.
    """
    scale, most = settings.nmf_scale, settings.nmf_bands
    spacing, pairs = (settings.nmf_span or _BEST_SPAN[scale]) / most, []
    for fundamental in hertz(KEYS):
        orders = np.arange(1.0, ERB_CENTRES[-1] // fundamental + 1)
        partials = abs(hann_response((ERB_CENTRES - fundamental * orders[:, None]) / ERB_SPACINGS))
        if settings.nmf_constraint == "harmonic":
            pairs.append((partials, 1 / orders))
            continue
        centres = spacing * np.arange(most)
        centres = centres[centres <= _from_fundamental(scale, fundamental, ERB_CENTRES[-1])]
        place = _from_fundamental(scale, fundamental, fundamental * orders) - centres[:, None]
        weights = band_window(settings.nmf_window, settings.nmf_order, place / (2 * spacing))
        pairs.append((weights @ partials, 1 / _ratio_at(scale, fundamental, centres)))
    bands = max(len(slope) for _, slope in pairs)
    spectra, envelopes = (
        np.zeros((len(KEYS), bands, len(ERB_CENTRES))),
        np.zeros((len(KEYS), bands)),
    )
    for key, (rows, slope) in enumerate(pairs):
        spectra[key, : len(rows)], envelopes[key, : len(rows)] = rows, slope
    return spectra, envelopes
