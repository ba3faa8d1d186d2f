"""Triads in any order on the plainest of synthesisers, as people make them to try a program out."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.scale import hertz

_TABLE = 2048


def _wave(rng: np.random.Generator) -> Floats:
    orders = np.arange(1, rng.choice([1, 1, 2, 3, 4, 5, 6, 8, 12]) + 1)
    weights = orders ** -rng.uniform(0.7, 2.2) * np.where(orders % 2, 1, rng.random() < 0.85)
    return np.asarray(np.fft.irfft(np.append(0, weights), _TABLE) * _TABLE, np.float32)


def plain_chords(length: int, rng: np.random.Generator) -> tuple[Floats, Ints, Ints]:
    """Return the sound, the sample at which each chord starts, and its index among the triads."""
    beat, bar = int(rng.uniform(0.33, 0.8) * RATE), rng.choice([2, 3, 4, 4, 4, 8])
    starts = np.arange(0, length, bar * beat)
    chords, strike = rng.integers(24, size=len(starts)), beat * rng.choice([1, 1, bar])
    clock = np.arange(strike, dtype=np.float32) / RATE
    level = np.exp(-clock * rng.choice([0, 0, 1, 2, 5])) * np.minimum(
        1, 150 * np.minimum(clock, clock[::-1])
    )
    sound, (high, low) = (
        np.zeros(starts[-1] + bar * beat, np.float32),
        (_wave(rng) for _ in range(2)),
    )
    lowest, stacked, bass = rng.integers(45, 66), rng.random() < 0.5, rng.choice([0, 0.7, 1, 2])
    for start, chord in zip(starts, chords, strict=True):
        keys = lowest + (chord - lowest) % 12 + np.array([0, 4 - chord // 12, 7])
        voices = [(key if stacked else lowest + (key - lowest) % 12, high) for key in keys]
        voices.append((36 + chord % 12 + 12 * (lowest > 60), bass * low))
        struck = sum(
            wave[(clock * (hertz(key) * _TABLE)).astype(int) % _TABLE] for key, wave in voices
        )
        sound[start : start + bar * beat] = np.resize(struck * level, bar * beat)
    return sound[:length], starts, chords
