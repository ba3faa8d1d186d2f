"""Streaming short-time spectra through triangular filterbanks."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.jit import vector_kernel

SILENCE = -120.0
"""The level, in dB, given to digital silence."""


def triangles(edges: Floats, window: int) -> Floats:
    """Return weights [len(edges) - 2, bins]: band b rises from edges[b] Hz to edges[b + 1]."""
    frequencies = np.fft.rfftfreq(window, 1 / RATE)
    corners = np.lib.stride_tricks.sliding_window_view(edges, 3)
    return np.array([np.interp(frequencies, corner, (0, 1, 0)) for corner in corners])


def mel_edges(bands: int, low: float, high: float) -> Floats:
    """Return `bands` + 2 frequencies in Hz, evenly spaced on the mel scale."""
    return np.asarray(np.geomspace(700 + low, 700 + high, bands + 2) - 700)


@vector_kernel
def _band_powers(spectra: Floats, weights: Floats, first: Ints, last: Ints) -> Floats:
    # A loop, not a matrix product, whose rounding would depend on the block size.
    powers, bins = np.empty((len(spectra), len(weights)), np.float32), np.empty(last.max())
    for frame in range(len(spectra)):
        for index in range(len(bins)):
            bins[index] = spectra[frame, 2 * index] ** 2 + spectra[frame, 2 * index + 1] ** 2
        for band in range(len(weights)):
            total = 0.0
            for index in range(np.uint64(first[band]), np.uint64(last[band])):
                total += weights[band, index] * bins[index]
            powers[frame, band] = total
    return powers


class BandSpectra:
    """Hann-windowed band powers. Frame n is centred on sample n * hop.

    With weights that sum to one in each bin, a frame's powers sum to the signal's mean square.
    """

    def __init__(self, weights: Floats, hop: int) -> None:
        size = 2 * (weights.shape[1] - 1)
        window = np.hanning(size + 1)[:-1]
        self._window = window * np.sqrt(2 / (size * np.sum(window**2)))
        self._weights = np.ascontiguousarray(weights, np.float64)
        self._first = np.argmax(weights > 0, axis=1)
        self._last = weights.shape[1] - np.argmax(weights[:, ::-1] > 0, axis=1)
        self._hop = hop
        self._unread = np.zeros(size // 2, np.float32)
        self.delay = size / 2 / RATE

    def process(self, samples: Floats) -> Floats:
        """Return float32 powers [frames, bands] for the frames that these samples complete."""
        unread = np.concatenate([self._unread, samples], dtype=np.float32)
        count = max(0, (len(unread) - len(self._window)) // self._hop + 1)
        strides = (self._hop * unread.itemsize, unread.itemsize)
        frames: Floats = np.ndarray((count, len(self._window)), np.float32, unread, strides=strides)
        self._unread = unread[count * self._hop :].copy()
        spectra = np.ascontiguousarray(np.fft.rfft(frames * self._window)).view(np.float64)
        return _band_powers(spectra, self._weights, self._first, self._last)


def level(powers: Floats) -> Floats:
    """Return each frame's level in dB relative to full scale."""
    total = powers.sum(axis=-1, dtype=np.float64) + 10 ** (SILENCE / 10)
    return np.asarray(10 * np.log10(total), np.float32)
