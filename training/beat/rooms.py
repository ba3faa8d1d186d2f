"""Rooms and bad loudspeakers, applied to 16 kHz sound."""

from pathlib import Path

import numpy as np
import soundfile
import soxr
from scipy import ndimage, signal

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE


def read_mono(path: Path) -> Floats:
    """Read a file's first channel at RATE."""
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return np.asarray(soxr.resample(samples[:, 0], rate, RATE))


class Rooms:
    """Draws measured responses and invented ones. The direct sound is always at time zero."""

    def __init__(
        self, measured: list[Path], rng: np.random.Generator, measured_share: float = 0.35
    ) -> None:
        self._rng, self._measured_share = rng, measured_share
        responses = [read_mono(path) for path in measured]
        self._measured = [
            response[np.argmax(abs(response) > 0.5 * abs(response).max()) :][: 2 * RATE]
            for response in responses
        ]

    def _invented(self) -> Floats:
        rng = self._rng
        decay_time = np.exp(rng.uniform(np.log(0.2), np.log(1.8)))
        times = np.arange(int(decay_time * RATE)) / RATE
        noise = rng.standard_normal(len(times))
        noise *= rng.random(len(times)) < 0.02 + (times / rng.uniform(0.02, 0.1)) ** 2
        low = signal.sosfilt(signal.butter(2, rng.uniform(400, 2500), fs=RATE, output="sos"), noise)
        fading = 10 ** (-3 * times / decay_time)
        tail = low * fading + (noise - low) * fading ** rng.uniform(1, 2.2) * rng.uniform(0.4, 1)
        tail[: int(rng.uniform(0.002, 0.025) * RATE)] = 0
        tail *= 10 ** (rng.uniform(-8, 12) / 20) / np.linalg.norm(tail)
        tail[0] = 1
        return np.asarray(tail)

    def response(self) -> Floats:
        """Return a random room's impulse response."""
        if not (self._measured and self._rng.random() < self._measured_share):
            return self._invented().astype(np.float32)
        response = self._measured[self._rng.integers(len(self._measured))]
        response = soxr.resample(response, RATE, RATE * self._rng.uniform(0.7, 1.2))
        fading = np.exp(-np.arange(len(response)) / RATE * self._rng.uniform(0, 3))
        return np.asarray(response * fading, np.float32)

    def apply(self, samples: Floats) -> Floats:
        """Play the sound in a random room."""
        wet = signal.oaconvolve(samples.astype(np.float32), self.response())
        return np.asarray(wet[: len(samples)])


def squash(samples: Floats, rng: np.random.Generator) -> Floats:
    """Compress and overdrive, as mastering and small speakers do."""
    power = ndimage.uniform_filter1d(samples**2, int(rng.uniform(0.02, 0.25) * RATE)).clip(0)
    samples = samples / (power + 0.05 * power.mean() + 1e-12) ** rng.uniform(0.05, 0.35)
    return np.asarray(np.tanh(samples * rng.uniform(0.1, 1.0) / (samples.std() + 1e-9)))


def recolour(samples: Floats, rng: np.random.Generator) -> Floats:
    """Tilt the spectrum either way, so that no source is known by its colour."""
    sections = signal.butter(rng.choice([1, 2]), np.exp(rng.uniform(4.5, 8)), fs=RATE, output="sos")
    low = signal.sosfilt(sections.astype(np.float32), samples.astype(np.float32))
    return np.asarray(low * np.float32(10 ** (rng.normal(0, 9) / 20)) + (samples - low), np.float32)
