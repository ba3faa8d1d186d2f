"""Chroma and the bass distribution, frame by frame, for Sumi et al.'s method."""

from functools import partial
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import SILENCE_LEVEL
from robot_dancer.audio.recording import Recording
from robot_dancer.audio.scale import hertz, note_number
from robot_dancer.audio.spectra import triangles
from robot_dancer.audio.tuning_ahead import in_each_tuning
from robot_dancer.harmony.papers.chroma import COMPRESSION, above_neighbours
from robot_dancer.harmony.papers.prefest import FUNDAMENTALS, bass_distribution, peak_spectrum

WINDOW, HOP = 8192, 1024
"""Samples, as in section 4."""
FRAME_PERIOD = HOP / RATE

_PITCHES = np.arange(33.0, 84)  # 55 to 1000 Hz
_BINS = 600
"""Of the spectrum: up to 1170 Hz, above which nothing is used."""
_FRAMES_AT_ONCE = 256


class SumiFeatures(NamedTuple):
    """Frame n is centred on sample n * HOP."""

    chroma: Floats
    """[frames, 12] unit vectors."""
    bass: Floats
    """[frames, 12] the bass distribution, summed over octaves."""
    audible: Floats
    """[frames] 0 in silence, else 1."""


def _fold(pitches: Floats) -> Floats:
    return np.asarray(np.round(pitches)[:, None] % 12 == np.arange(12), np.float32)


def sumi_features(recording: Recording, *, plain_chroma: bool = False) -> SumiFeatures:
    """Read a whole recording, allowing for its tuning. Plain chroma is the paper's sum of power."""
    transform = partial(_features, plain_chroma=plain_chroma)
    frames, _ = in_each_tuning(recording.samples(), RATE, HOP, transform)
    return SumiFeatures(frames[:, :12], frames[:, 12:24], frames[:, 24])


def _features(samples: Floats, tuning: float, *, plain_chroma: bool) -> Floats:
    """Return the features side by side, [frames, 25]."""
    from scipy.fft import rfft

    bands = triangles(hertz(np.arange(_PITCHES[0] - 1, _PITCHES[-1] + 2) + tuning), WINDOW)
    window = (np.hanning(WINDOW) * 4 / WINDOW).astype(np.float32)
    padded = np.pad(samples, WINDOW // 2)
    frames, parts = np.lib.stride_tricks.sliding_window_view(padded, WINDOW)[::HOP], []
    for start in range(0, len(frames), _FRAMES_AT_ONCE):
        magnitudes = abs(rfft(frames[start : start + _FRAMES_AT_ONCE] * window)[:, :_BINS])
        powers = magnitudes**2 @ bands[:, :_BINS].T
        notes = powers if plain_chroma else above_neighbours(powers**COMPRESSION)
        chroma = notes @ _fold(_PITCHES) + 1e-12
        peaks = peak_spectrum(magnitudes, float(note_number(RATE / WINDOW)) - tuning)
        chroma /= np.linalg.norm(chroma, axis=1, keepdims=True)
        audible = magnitudes.max(axis=1) > 10 ** (SILENCE_LEVEL / 20)
        parts.append(np.c_[chroma, bass_distribution(peaks) @ _fold(FUNDAMENTALS), audible])
    return np.concatenate(parts)
