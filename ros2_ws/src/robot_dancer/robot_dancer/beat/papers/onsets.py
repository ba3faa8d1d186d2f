"""Onset and tempo likelihoods from sound (Ohkita et al. 2017, section 3.2)."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.spectra import BandSpectra, level, mel_edges, triangles
from robot_dancer.beat.events import AudioFeatures
from robot_dancer.jit import kernel, vector_kernel

HOP = 160  # samples: the paper's 10 ms
FRAME_PERIOD = HOP / RATE
WINDOW = 768  # samples: 48 ms, which the paper leaves open
BANDS = 64
NCC_WINDOW = 400
"""The paper's P, in frames."""
LAGS = np.arange(67, 32, -1)  # frames: the paper's 90 to 180 BPM
TEMPOS = (60 / (LAGS * FRAME_PERIOD)).astype(np.float32)
COMPRESSION = 2.0  # gain before the logarithm, so that loud bands do not drown the rest

_HISTORY = int(LAGS.max()) + 1
_LOUDNESS_FRAMES = 500  # 5 s: longer than a bar, so that accents survive


@kernel
def _sobel(powers: Floats, first: int, rows: Floats, loudness: Floats) -> Floats:
    """Return onset vectors d, each for the frame before. `rows` holds three smoothed frames."""
    onsets = np.empty(powers.shape, np.float32)
    compressed = np.empty(BANDS)
    for index in range(len(powers)):
        frame = first + index
        # Relative to the recent loudness, so that the microphone's gain does not matter.
        loudness[0] += (powers[index].sum() / BANDS - loudness[0]) / min(
            frame + 1, _LOUDNESS_FRAMES
        )
        for band in range(BANDS):
            relative = powers[index, band] / (loudness[0] + 1e-14)
            compressed[band] = np.log1p(COMPRESSION * np.sqrt(relative))
        for band in range(BANDS):
            neighbours = compressed[max(band - 1, 0)] + compressed[min(band + 1, BANDS - 1)]
            rows[frame % 3, band] = neighbours + 2 * compressed[band]
            rise = rows[frame % 3, band] - rows[(frame - 2) % 3, band]
            onsets[index, band] = max(rise, 0.0) if frame > 3 else 0.0
    return onsets


@vector_kernel
def fast_ncc(
    onsets: Floats, first: int, past: Floats, terms: Floats, sums: Floats, centred: bool
) -> Floats:
    """Return R(t, s) of equation 2 [frames, LAGS], less each window's mean if `centred`.

    Each frame adds one term to every running sum and takes the oldest away. A row of `terms`
    or `sums` is the product at each lag, then the total of d, then the total of its square.
    """
    lags, per_cell = len(LAGS), centred / (NCC_WINDOW * onsets.shape[1])
    correlation = np.zeros((len(onsets), lags))
    for index in range(len(onsets)):
        frame = first + index
        now, oldest = past[frame % _HISTORY], terms[frame % len(terms)]
        now[:] = onsets[index]
        window = sums[frame % _HISTORY]
        for column in range(lags + 2):
            term = 0.0
            if column == lags:
                term = now.sum()
            else:
                then = past[(frame - LAGS[column]) % _HISTORY] if column < lags else now
                for band in range(len(now)):
                    term += now[band] * then[band]
            window[column] = sums[(frame - 1) % _HISTORY, column] + term - oldest[column]
            oldest[column] = term
        for column in range(lags):
            earlier = sums[(frame - LAGS[column]) % _HISTORY]
            spread = window[lags + 1] - window[lags] ** 2 * per_cell
            earlier_spread = earlier[lags + 1] - earlier[lags] ** 2 * per_cell
            if min(spread, earlier_spread) > 1e-3:
                covariance = window[column] - window[lags] * earlier[lags] * per_cell
                correlation[index, column] = covariance / np.sqrt(spread * earlier_spread)
    return correlation


class SobelOnsets:
    """The paper's front end: F of equation 1 and exp(R) of equation 3, every 10 ms."""

    def __init__(self, *, remove_mean: bool = True) -> None:
        self._remove_mean = remove_mean
        self._spectra = BandSpectra(triangles(mel_edges(BANDS, 30, RATE / 2), WINDOW), HOP)
        self._frame = 0
        self._rows, self._loudness = np.zeros((3, BANDS)), np.zeros(1)
        self._past = np.zeros((_HISTORY, BANDS))
        self._terms = np.zeros((NCC_WINDOW, len(LAGS) + 2))
        self._sums = np.zeros((_HISTORY, len(LAGS) + 2))

    def process(self, samples: Floats, origin: float, delay: float) -> AudioFeatures:
        """Take 16 kHz samples of a stream that began at `origin` and comes `delay` s late."""
        powers = self._spectra.process(samples)
        first, self._frame = self._frame, self._frame + len(powers)
        onsets = _sobel(powers, first, self._rows, self._loudness)
        correlation = fast_ncc(
            onsets, first, self._past, self._terms, self._sums, self._remove_mean
        )
        return AudioFeatures(
            time=origin + (first - 1) * FRAME_PERIOD,
            frame_period=FRAME_PERIOD,
            delay=delay + self._spectra.delay + FRAME_PERIOD,
            level=level(powers),
            onset=onsets.sum(axis=1, dtype=np.float64).astype(np.float32),
            tempos=TEMPOS,
            tempo_likelihood=np.exp(correlation).astype(np.float32),
        )
