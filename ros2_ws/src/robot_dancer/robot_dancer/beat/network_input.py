"""What the beat network is given. Training uses this same code."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.spectra import BandSpectra, triangles
from robot_dancer.jit import vector_kernel

HOP = 320
WINDOW = 1024
FRAME_PERIOD = HOP / RATE
# One band to a bin at the bottom, semitones where chords live, and whole tones above.
EDGES = np.concatenate(
    [np.arange(1, 17) * RATE / WINDOW, 261.63 * 2 ** (np.r_[0:38, 38:61:2] / 12)]
).clip(max=RATE / 2)
BANDS = len(EDGES) - 2
INPUTS = 3 * BANDS
OWN_INPUTS = 4

_LOUDNESS_FRAMES = 150
_BACKGROUND_FRAMES = 40


def band_spectra() -> BandSpectra:
    """Return a stream of powers [frames, BANDS]."""
    return BandSpectra(triangles(EDGES, WINDOW), HOP)


def own_input(own: OwnSound, times: Floats) -> Floats:
    """Return [frames, OWN_INPUTS]: how fast the robot moves, and whether it sings or starts to."""
    speeds, since = np.minimum(own.speeds(times) / 5, 3), own.since_sung(times + WINDOW / RATE / 2)
    columns = (
        2 * speeds,
        3 * np.sqrt(speeds),
        2.0 * (since >= 0),
        4 * (since >= 0) * np.exp(-abs(since) / 0.06),
    )
    return np.column_stack(columns).astype(np.float32)


def input_state() -> Floats:
    """Return the memory of `network_input` at the start of a stream."""
    return np.zeros((3, BANDS), np.float32)


@vector_kernel
def network_input(powers: Floats, state: Floats) -> Floats:
    """Return [frames, INPUTS]: each band's loudness, its rise, and its height over its own past.

    All three are ratios, so the microphone's gain does not matter. `state` holds each band's
    last amplitude, its background, and then (frames heard, overall loudness).
    """
    inputs = np.empty((len(powers), INPUTS), np.float32)
    amplitudes = np.empty(BANDS, np.float32)
    last, background, one = state[0], state[1], np.float32(1)
    for frame in range(len(powers)):
        state[2, 0] = min(state[2, 0] + one, _LOUDNESS_FRAMES)
        total = np.float32(0)
        for band in range(BANDS):
            amplitudes[band] = np.sqrt(powers[frame, band] + np.float32(1e-16))
            total += amplitudes[band]
        state[2, 1] += (total / BANDS - state[2, 1]) / state[2, 0]
        loudness = state[2, 1] + np.float32(1e-7)
        floor = np.float32(0.05) * loudness
        speed = one / min(state[2, 0], np.float32(_BACKGROUND_FRAMES))
        for band in range(BANDS):
            now, before = amplitudes[band], last[band]
            background[band] += speed * (now - background[band])
            # Roots and bounded ratios compress as logarithms would, and vectorise.
            inputs[frame, band] = np.float32(2) * np.sqrt(np.sqrt(now / loudness)) - np.float32(1.7)
            rise = max(now - before, np.float32(0)) / (now + background[band] + floor)
            inputs[frame, BANDS + band] = np.float32(5) * rise - np.float32(0.4)
            height = (now - background[band]) / (now + background[band] + floor)
            inputs[frame, 2 * BANDS + band] = np.float32(2.5) * height
            last[band] = now
    return inputs
