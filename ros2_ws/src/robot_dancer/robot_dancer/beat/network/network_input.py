"""What the beat network is given. Training uses this same code."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.spectra import BandSpectra, triangles
from robot_dancer.jit import vector_kernel

HOP = 320  # samples: 20 ms
WINDOW = 1024  # samples: 64 ms, which resolves a bass note's partials
FRAME_PERIOD = HOP / RATE
# One band to a bin at the bottom, semitones where chords live, and whole tones above.
EDGES = np.concatenate(
    [np.arange(1, 17) * RATE / WINDOW, 261.63 * 2 ** (np.r_[0:38, 38:61:2] / 12)]
).clip(max=RATE / 2)
BANDS = len(EDGES) - 2
OWN_INPUTS = 4
FRAMES_PER_STEP = 2
SOUND_INPUTS = 6 * BANDS
INPUTS = SOUND_INPUTS + FRAMES_PER_STEP * OWN_INPUTS

_LOUDNESS_STEPS = 75  # 3 s: longer than a bar, so that accents survive
_BACKGROUND_STEPS = 20  # 0.8 s: a held note fades into the background within two beats
_FLOOR = np.float32(0.03)  # of the mean band; changes far below that are not heard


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


def first_state() -> Floats:
    """Return the memory of `sound_input` at the start of a stream."""
    return np.zeros((4, BANDS + 2), np.float32)


def step_input(powers: Floats, own: Floats, state: Floats) -> Floats:
    """Map an even number of band powers, and their `own_input`, to [steps, INPUTS]."""
    rows = np.empty((len(powers) // FRAMES_PER_STEP, INPUTS), np.float32)
    sound_input(powers, state, rows)
    rows[:, SOUND_INPUTS:] = own.reshape(len(rows), FRAMES_PER_STEP * OWN_INPUTS)
    return rows


@vector_kernel
def sound_input(powers: Floats, state: Floats, inputs: Floats) -> None:
    """Fill the first SOUND_INPUTS of each row of `inputs` from two rows of `powers`.

    For each band: its loudness, its rise in each frame, its height over its own past, the
    positive part of that, and its rise over its neighbours' last step, which vibrato does not
    cause. All are ratios, so the microphone's gain does not matter.
    """
    early, late, f = np.empty(BANDS, np.float32), np.empty(BANDS, np.float32), np.float32
    last, background, previous, bands = state[0], state[1], state[2], powers.shape[1]
    for step in range(len(powers) // 2):
        total, row, first, second = f(0), inputs[step], powers[2 * step], powers[2 * step + 1]
        for band in range(bands):
            early[band] = np.sqrt(first[band] + f(1e-16))
            late[band] = np.sqrt(second[band] + f(1e-16))
            total += early[band] + late[band]
        state[3, 0] = min(state[3, 0] + 1, _LOUDNESS_STEPS)
        state[3, 1] += (total / f(2 * BANDS) - state[3, 1]) / state[3, 0]
        loudness, speed = state[3, 1] + f(1e-7), f(1 / min(state[3, 0], _BACKGROUND_STEPS))
        floor, zero = _FLOOR * loudness, f(0)
        for band in range(bands):
            background[band] += speed * (f(0.5) * (early[band] + late[band]) - background[band])
        for band in range(bands):
            now = f(0.5) * (early[band] + late[band])
            # Roots and bounded ratios compress as logarithms would, and vectorise.
            row[band] = f(2) * np.sqrt(np.sqrt(now / loudness)) - f(1.7)
        for band in range(bands):
            rise = max(early[band] - last[band], zero) / (early[band] + background[band] + floor)
            row[BANDS + band] = f(5) * rise - f(0.4)
        for band in range(bands):
            rise = max(late[band] - early[band], zero) / (late[band] + background[band] + floor)
            row[2 * BANDS + band] = f(5) * rise - f(0.4)
        for band in range(bands):
            now = f(0.5) * (early[band] + late[band])
            height = (now - background[band]) / (now + background[band] + floor)
            row[3 * BANDS + band] = f(2.5) * height
            row[4 * BANDS + band] = f(5) * max(height, zero) - f(0.4)
        for band in range(bands):
            near = max(f(0.8) * max(previous[band], previous[band + 2]), previous[band + 1])
            rise = max(late[band] - near, zero) / (late[band] + background[band] + floor)
            row[5 * BANDS + band] = f(6) * rise - f(0.3)
        for band in range(bands):
            last[band], previous[band + 1] = late[band], f(0.5) * (early[band] + late[band])
