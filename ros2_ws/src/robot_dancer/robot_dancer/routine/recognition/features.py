"""What survives of a recording in a loud room: how its spectrum changes, at two resolutions.

A change of log power is blind to the colour of the loudspeaker and the room. The partials say which
song it is, and roughly where. The onsets say exactly when.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.spectra import BandSpectra, mel_edges, triangles
from robot_dancer.jit import kernel

PARTIAL_HOP, ONSET_HOP = 640, 160
PARTIAL_PERIOD, ONSET_PERIOD = PARTIAL_HOP / RATE, ONSET_HOP / RATE
PARTIAL_BANDS, ONSET_BANDS = 176, 16
PARTIAL_WINDOW, _ONSET_WINDOW = 2048, 512

_LOWEST, _KNEE, _BAND_STEP = 50.0, 400.0, 0.015
"""Band b lies at (50 + 400) exp(0.015 b) - 400 Hz, up to 5.8 kHz."""
_FINER = 3
"""Heard bands to each of a song's, so that another pitch is only another choice of them."""
_MASK_BANDS, _CONTRAST_BANDS = 20, 15
"""Bands on each side that mask a band, and that its change is compared with."""
_MASK_TIME, _PARTIAL_MEMORY, _ONSET_MEMORY, _ONSET_MEAN_TIME = 1.0, 0.1, 0.02, 0.3
"""Time constants in seconds."""
_DEEPEST = 0.01  # of the power around it, under which a valley is no deeper
_FLOOR, _SILENCE = 3e-4, 1e-13
"""Powers that count as nothing: relative to the mean band's, and absolute."""


class Listening(NamedTuple):
    """How a sound is prepared for the comparison.

    Attributes:
        masking: The noise to add, as a multiple of the recent power around each band.
        reverberation: The RT60 to add, in seconds.
        finer: Bands to each of a fingerprint's.
    """

    masking: float
    reverberation: float
    finer: int


A_SONG = Listening(masking=3.0, reverberation=0.5, finer=1)
"""A clean recording keeps only what would still stand out in a hall with a crowd."""
A_ROOM = Listening(masking=1.5, reverberation=0.0, finer=_FINER)


def _centres(bands: Floats) -> Floats:
    return np.asarray((_LOWEST + _KNEE) * np.exp(_BAND_STEP * bands) - _KNEE)


@cache
def _partial_weights(finer: int) -> Floats:
    bands = np.arange(PARTIAL_BANDS * finer, dtype=float) / finer
    widths = np.maximum(_centres(bands + 1) - _centres(bands), RATE / PARTIAL_WINDOW)
    distances = abs(np.fft.rfftfreq(PARTIAL_WINDOW, 1 / RATE) - _centres(bands)[:, None])
    return np.asarray(np.maximum(0, 1 - distances / widths[:, None]))


@cache
def bands_at(pitch: float) -> Ints:
    """Return which heard band holds each of a song's, if its frequencies are `pitch` times."""
    shifted = pitch * _centres(np.arange(PARTIAL_BANDS, dtype=float))
    bands = _FINER * np.log((shifted + _KNEE) / (_LOWEST + _KNEE)) / _BAND_STEP
    return np.asarray(np.clip(np.rint(bands), 0, PARTIAL_BANDS * _FINER - 1), np.intp)


@kernel
def _smoothed(values: Floats, state: Floats, keep: float) -> Floats:
    smooth = np.empty(values.shape, np.float32)
    for frame in range(len(values)):
        for band in range(values.shape[1]):
            state[band] = keep * state[band] + (1 - keep) * values[frame, band] + 1e-30
            smooth[frame, band] = state[band]
    return smooth


@kernel
def mean_around(values: Floats, reach: int) -> Floats:
    """Average each row's values with those up to `reach` columns away."""
    means, count = np.empty(values.shape, np.float32), values.shape[1]
    sums = np.zeros(count + 1)
    for row in range(len(values)):
        for column in range(count):
            sums[column + 1] = sums[column] + values[row, column]
        for column in range(count):
            first, last = max(0, column - reach), min(count, column + reach + 1)
            means[row, column] = (sums[last] - sums[first]) / (last - first)
    return means


class _Smoother:
    """A one-pole filter along frames [frames, bands], which starts from the first."""

    def __init__(self, seconds: float, period: float) -> None:
        self._keep = float(np.exp(-period / seconds)) if seconds else 0.0
        self._state: Floats | None = None

    def __call__(self, values: Floats) -> Floats:
        if self._state is None and len(values):
            self._state = values[0].astype(np.float64)
        return values if self._state is None else _smoothed(values, self._state, self._keep)


def _masked_log(powers: Floats, recent: Floats, masking: float) -> Floats:
    floor = _FLOOR * recent.mean(axis=1, keepdims=True) + _SILENCE
    return np.asarray(np.log(powers + masking * recent + floor), np.float32)


class PartialFrames(NamedTuple):
    """A run of frames.

    Attributes:
        changes: [frames, bands], in natural logs of power.
        levels: [frames], the mean of the bands' log powers.
        depths: [frames], the mean log of how far a band lies under those around it. Noise fills the
            valleys between partials: a crowd gives 0.45, and clean music 1 to 3.
    """

    changes: Floats
    levels: Floats
    depths: Floats


class Partials:
    """How each narrow band has changed in the last 0.1 s, beyond what its neighbours have.

    That leaves out what all music of one tempo shares. Frame n is centred on n PARTIAL_PERIODs.
    """

    def __init__(self, listening: Listening) -> None:
        self._listening = listening
        self._spectra = BandSpectra(_partial_weights(listening.finer), PARTIAL_HOP)
        self._echo = _Smoother(listening.reverberation / np.log(1e6), PARTIAL_PERIOD)
        self._mask = _Smoother(_MASK_TIME, PARTIAL_PERIOD)
        self._past = _Smoother(_PARTIAL_MEMORY, PARTIAL_PERIOD)

    def process(self, samples: Floats) -> PartialFrames:
        """Return the frames that these samples complete."""
        masking, _, finer = self._listening
        powers = self._echo(self._spectra.process(samples))
        around = mean_around(powers, _MASK_BANDS * finer)
        logs = _masked_log(powers, self._mask(around), masking)
        changes = logs - self._past(logs)
        return PartialFrames(
            changes - mean_around(changes, _CONTRAST_BANDS * finer),
            _masked_log(powers, powers, 0).mean(axis=1),
            -np.log((powers + _SILENCE) / (around + _SILENCE) + _DEEPEST).mean(axis=1),
        )


class Onsets:
    """How sharply each broad band rises. Frame n is centred on n ONSET_PERIODs."""

    def __init__(self, listening: Listening) -> None:
        self._masking = listening.masking
        weights = triangles(mel_edges(ONSET_BANDS, 30, 7000), _ONSET_WINDOW)
        self._spectra = BandSpectra(weights, ONSET_HOP)
        self._mask = _Smoother(_MASK_TIME, ONSET_PERIOD)
        self._past = _Smoother(_ONSET_MEMORY, ONSET_PERIOD)
        self._usual = _Smoother(_ONSET_MEAN_TIME, ONSET_PERIOD)

    def process(self, samples: Floats) -> Floats:
        """Return the rises [frames, bands], less their recent mean."""
        powers = self._spectra.process(samples)
        logs = _masked_log(powers, self._mask(powers), self._masking)
        rises = np.maximum(logs - self._past(logs), 0)
        return np.asarray(rises - self._usual(rises))
