"""Put a clean recording in a noisy room."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import AudioFile


def as_mono(blocks: Iterable[AudioBlock]) -> Floats:
    """Join one stream's blocks as the listeners would hear them, at RATE."""
    conditioner, parts = None, []
    for block in blocks:
        conditioner = conditioner or Conditioner(block)
        parts.append(conditioner.process(block))
    return np.concatenate(parts)


def read_mono(path: Path) -> Floats:
    """Read a whole file as the listeners would hear it, at RATE."""
    with AudioFile(path) as file:
        return as_mono(file.blocks(10))


def read_response(path: Path) -> Floats:
    """Read a room's first channel at RATE, from its direct sound on, so that no beat moves."""
    with AudioFile(path) as file:
        block = next(file.blocks(20))
    response = soxr.resample(np.nan_to_num(block.samples[:, 0]), block.rate, RATE)
    if not response.any():
        raise RobotDancerError(f"{path}: is silent; give a room's impulse response")
    return np.asarray(response[np.argmax(abs(response) > 0.5 * abs(response).max()) :])


def in_room(samples: Floats, response: Floats) -> Floats:
    """Return the sound with the room's echoes, at the same level and length."""
    from scipy.signal import oaconvolve

    wet = oaconvolve(samples, response)[: len(samples)]
    return np.asarray(wet * samples.std() / (wet.std() + 1e-12), np.float32)


def with_noise(samples: Floats, noise: Floats, snr: float, seed: int) -> Floats:
    """Add looped noise, from a random start, `snr` dB below the sound."""
    start = np.random.default_rng(seed).integers(len(noise))
    excerpt = noise.take(start + np.arange(len(samples)), mode="wrap")
    gain = samples.std() / (excerpt.std() + 1e-12) * 10 ** (-snr / 20)
    return np.asarray(samples + gain * excerpt, np.float32)
