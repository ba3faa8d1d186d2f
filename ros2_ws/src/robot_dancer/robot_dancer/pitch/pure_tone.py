"""Measure a lone sine wave directly, in place of asking the network.

The network knows notes by their overtones, on the scale to which the music is tuned. A test tone
has no overtones and lies anywhere between two keys, so the network may hear nothing in it.
"""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import BINS, LONG, STEPS, amplitudes
from robot_dancer.audio.scale import KEYS, LOWEST, hertz

LAG = 4
"""Frames by which the middle of the long window, where a tone is measured, lies in the past."""

_OTHER_PEAKS = 10 ** (-32 / 20)
"""Of the tone's amplitude. The network hears down to about this, so no note of its own is lost."""
_SIDE_LOBES = 10 * RATE / LONG
"""Hz to either side of a tone, in which the window itself makes peaks above that level."""
_NEAR_PEAKS = 10 ** (-18 / 20)
"""Of the tone's amplitude: the highest of those side lobes, with a margin."""
_STEADY = (0.6, 1.7)
"""The short window's amplitude over the long one's, between which a tone fills both."""
_KEY_HOLD = 0.6
"""Semitones that a tone may lie from its key before it takes the next, to stop flicker."""
_FREQUENCIES = hertz(LOWEST + (np.arange(BINS) - 1) / STEPS)


class PureTones(NamedTuple):
    """The frames that hold a lone tone, and for each its key's index and its cents off that key."""

    frames: Ints
    keys: Ints
    cents: Floats


class PureToneDetector:
    """Finds the frames of one stream in which a single steady sinusoid is all that sounds."""

    def __init__(self) -> None:
        self._key = 0

    def process(self, views: Floats, tuning: Floats) -> PureTones:
        """Take spectra [frames, VIEWS, BINS], on a scale that is `tuning` semitones sharp."""
        peaks = amplitudes(views[:, 0])
        # Most music is ruled out at once: a tone has half of all the amplitude in one bin or two.
        candidates = np.flatnonzero(peaks.max(axis=1) > 0.25 * peaks.sum(axis=1))
        frames, keys, cents = [], [], []
        for frame in candidates.tolist():
            if (above_scale := _lone_pitch(peaks[frame], views[frame])) is None:
                continue
            pitch = above_scale + float(tuning[frame])
            if abs(pitch - self._key) > _KEY_HOLD:
                nearest = round(above_scale)  # as the network would name it
                self._key = nearest if abs(pitch - nearest) <= _KEY_HOLD else round(pitch)
            if 0 <= self._key - LOWEST < len(KEYS):
                frames.append(frame)
                keys.append(self._key - LOWEST)
                cents.append(100 * (pitch - self._key))
        return PureTones(np.array(frames, int), np.array(keys, int), np.array(cents))


def _lone_pitch(peaks: Floats, views: Floats) -> float | None:
    """Return the note number of a frame's one steady peak, if it has no other."""
    top = int(peaks.argmax())
    # A peak is shared between two bins, in proportion to how near it lies to each.
    pair = np.arange(max(0, top - 1), min(BINS, top + 2))
    amplitude, others = float(peaks[pair].sum()), peaks.copy()
    others[pair] = 0
    near = abs(_FREQUENCIES - _FREQUENCIES[top]) < _SIDE_LOBES
    if (others > amplitude * np.where(near, _NEAR_PEAKS, _OTHER_PEAKS)).any():
        return None
    near[pair] = True
    lately = float(amplitudes(views[1, near]).sum())
    if not _STEADY[0] < lately / amplitude < _STEADY[1]:
        return None
    return LOWEST + (float(peaks[pair] @ pair) / amplitude - 1) / STEPS
