"""The two papers' spectrograms, for whole files. Frame n is centred on sample n * hop."""

from collections.abc import Callable

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE

ERB_RATE, ERB_HOP = 22_050, 512
"""Hz and samples: frames of 23 ms (Vincent et al. 2010, II-A)."""
WAVELET_HOP = 256
"""Samples: frames of 16 ms (Sakaue et al. 2013, 4.2)."""
WAVELET_CENTS = np.arange(1200 * np.log2(30 / 440) + 5700, 1200 * np.log2(3000 / 440) + 5700, 12)
"""30 to 3000 Hz, where 440 Hz is 5700 (Sakaue et al. 2013, equation 1)."""

WAVELET_WIDTH = 25.0
"""The standard deviation of a Gabor wavelet's response, in cents."""

_SEGMENT, _MARGIN = 1024, 64
"""Frames in one long FFT, and those dropped at each end of it, where the filters wrap round."""


def to_erb(frequency: Floats) -> Floats:
    """Convert Hz to the ERB scale (Vincent et al. 2010, equation 19)."""
    return np.asarray(9.26 * np.log1p(0.00437 * frequency))


def from_erb(erb: Floats) -> Floats:
    """Convert the ERB scale to Hz."""
    return np.asarray(np.expm1(erb / 9.26) / 0.00437)


ERB_CENTRES = from_erb(np.linspace(to_erb(np.array(5.0)), to_erb(np.array(10_800.0)), 250))
# A Hann window of length L has a main lobe 4 / L wide, which is to span four bands.
ERB_SPACINGS = np.gradient(ERB_CENTRES)


def hann_response(offset: Floats) -> Floats:
    """Return a Hann filter's gain, `offset` cycles per length off its centre (equation 14)."""
    return np.asarray(np.sinc(offset) + (np.sinc(offset + 1) + np.sinc(offset - 1)) / 2)


def _magnitudes(
    samples: Floats, hop: int, centres: Floats, widths: Floats, response: Callable[[Floats], Floats]
) -> Floats:
    """Return each band's RMS amplitude [frames, bands]. Frequencies are in cycles a sample.

    A band is a narrow slice of one long FFT, so it is turned back at a low rate.
    """
    from scipy import fft

    size, frames, kept = _SEGMENT * hop, len(samples) // hop + 1, _SEGMENT - 2 * _MARGIN
    filters = []
    for centre, width in zip(centres * size, widths * size, strict=True):
        low, high = max(0, int(centre - 5 * width)), min(size // 2, int(centre + 5 * width) + 1)
        gains = response((np.arange(low, high) - centre) / width).astype(np.float32)
        filters.append((low, gains, max(2, 2 ** int(np.ceil(np.log2(len(gains) / _SEGMENT))))))
    result = np.empty((frames, len(centres)), np.float32)
    for first in range(0, frames, kept):
        start = (first - _MARGIN) * hop - hop // 2
        segment = np.pad(samples[max(0, start) : start + size], (max(0, -start), 0))
        spectrum, rows = fft.rfft(segment, size) * np.float32(2 / size), result[first:][:kept]
        for band, (low, gains, steps) in enumerate(filters):
            wave = fft.ifft(spectrum[low:][: len(gains)] * gains, _SEGMENT * steps, norm="forward")
            powers = (wave.view(np.float32) ** 2).reshape(_SEGMENT, -1) @ np.ones(2 * steps, "f")
            rows[:, band] = np.sqrt(powers[_MARGIN:][: len(rows)] / steps)
    return result


def erb_spectrogram(samples: Floats, cents: float = 0.0) -> Floats:
    """Return [frames, 250] for sound at ERB_RATE that is tuned `cents` sharp (section II-A)."""
    scale = 2 ** (cents / 1200) / ERB_RATE
    centres = np.minimum(ERB_CENTRES * scale, 0.5)
    return _magnitudes(samples, ERB_HOP, centres, ERB_SPACINGS * scale, hann_response)


def wavelet_spectrogram(samples: Floats, cents: float = 0.0) -> Floats:
    """Return [frames, WAVELET_CENTS] for sound at RATE that is tuned `cents` sharp."""
    centres = 440 * 2 ** ((WAVELET_CENTS + cents - 5700) / 1200) / RATE
    widths = centres * WAVELET_WIDTH * np.log(2) / 1200
    return _magnitudes(samples, WAVELET_HOP, centres, widths, lambda x: np.exp(-(x**2) / 2))
