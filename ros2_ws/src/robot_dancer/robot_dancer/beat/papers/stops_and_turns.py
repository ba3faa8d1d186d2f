"""Visual tempo likelihood from when joints stop and turn (Ohkita et al. 2017, section 3.3)."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel
from robot_dancer.skeleton.resampling import FRAME_RATE

TEMPOS = np.arange(90, 181, dtype=np.float32)
WINDOW = round(20 * FRAME_RATE)
"""The paper's N, in frames."""
SHIFT = round(60 * FRAME_RATE / 180)
"""The paper's n, in frames."""
SIGMA = 0.05
"""The paper's sigma_y, in seconds."""

_STILL = 1e-4  # m in a frame, under which a joint has no direction
_ANGULAR = 2 * np.pi * TEMPOS.astype(np.float64) / 60
_GAUSSIAN = np.exp(-0.5 * (_ANGULAR * SIGMA) ** 2)


@kernel
def _add_event(spectrum: Floats, frame: int, sign: float) -> None:
    for tempo in range(len(_ANGULAR)):
        angle = _ANGULAR[tempo] * frame / FRAME_RATE
        spectrum[0, tempo] += sign * np.cos(angle)
        spectrum[1, tempo] += sign * np.sin(angle)


@kernel
def _advance(recent: Floats, frame: int, cues: Floats, events: Floats, spectra: Floats) -> None:
    """Take one frame. `recent` is the last three positions; the rest are [joints, 2, ...]."""
    for joint in range(len(cues)):
        before = after = product = 0.0
        for axis in range(3):
            earlier = recent[1, joint, axis] - recent[0, joint, axis]
            later = recent[2, joint, axis] - recent[1, joint, axis]
            before, after, product = (
                before + earlier**2,
                after + later**2,
                product + earlier * later,
            )
        moving = min(before, after) > _STILL**2 and np.isfinite(product)
        # Equations 4 and 6. A still joint has no direction, and so neither stops nor turns.
        stop = np.sqrt(after) if before > _STILL**2 else np.inf
        turn = np.round(product / np.sqrt(before * after), 6) if moving else 1.0
        cues[joint, 0, frame % (SHIFT + 1)] = stop if np.isfinite(stop) else np.inf
        cues[joint, 1, frame % (SHIFT + 1)] = turn if turn < 1.0 else np.inf
        for kind in range(2):
            if events[joint, kind, frame % WINDOW]:
                events[joint, kind, frame % WINDOW] = 0
                _add_event(spectra[joint, kind], frame - WINDOW, -1.0)
            # Equations 5 and 8. A minimum at the window's edge is only a slope.
            best, lowest = -1, np.inf
            for candidate in range(frame - SHIFT, frame + 1):
                if cues[joint, kind, candidate % (SHIFT + 1)] < lowest:
                    best, lowest = candidate, cues[joint, kind, candidate % (SHIFT + 1)]
            if max(0, frame - SHIFT) < best < frame and not events[joint, kind, best % WINDOW]:
                events[joint, kind, best % WINDOW] = 1
                _add_event(spectra[joint, kind], best, 1.0)


@kernel
def _amplitudes(spectra: Floats) -> Floats:
    total = np.zeros(len(_ANGULAR))
    for joint in range(len(spectra)):
        for kind in range(2):
            for tempo in range(len(total)):
                real, imaginary = spectra[joint, kind, 0, tempo], spectra[joint, kind, 1, tempo]
                total[tempo] += np.sqrt(real * real + imaginary * imaginary)
    return total


class StopsAndTurns:
    """A sliding Fourier transform of each joint's stopping and turning frames.

    The transform of equation 9's Gaussians is a phasor for each event times one Gaussian, so
    an event is added once and taken away once, and no signal is ever sampled.
    """

    def __init__(self, joints: int) -> None:
        self._frame = 0
        self._recent = np.full((3, joints, 3), np.nan)
        self._cues = np.full((joints, 2, SHIFT + 1), np.inf)
        self._events = np.zeros((joints, 2, WINDOW), np.float32)
        self._spectra = np.zeros((joints, 2, 2, len(TEMPOS)))

    def process(self, positions: Floats) -> None:
        """Take positions [frames, joints, 3] in metres at FRAME_RATE."""
        for position in positions:
            self._recent[:2] = self._recent[1:]
            self._recent[2] = position
            _advance(self._recent, self._frame, self._cues, self._events, self._spectra)
            self._frame += 1

    def likelihood(self) -> Floats:
        """Return S of equation 10 over TEMPOS with a peak of 1, or zeros if nothing has moved."""
        total = _amplitudes(self._spectra) * _GAUSSIAN
        return np.asarray(total / total.max() if total.max() > 1e-3 else 0 * total, np.float32)
