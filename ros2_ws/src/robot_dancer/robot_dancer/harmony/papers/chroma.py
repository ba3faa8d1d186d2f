"""The strength of each of the twelve pitch classes."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.spectra import BandSpectra, triangles

WINDOW, HOP = 4096, 640
"""Samples: 256 ms, which parts semitones from 65 Hz up, every 40 ms."""
FRAME_PERIOD = HOP / RATE
PITCHES = np.arange(33, 97)
"""MIDI notes, 55 to 2093 Hz."""

COMPRESSION = 0.2
"""The power to which band powers are raised, or else the loudest note would stand for the chord."""

_EDGE = 0.05
"""Seconds left out at each end of a beat, where one chord blurs into the next."""
_BACKGROUND_SHARE = 0.65
"""Of the mean over five semitones, taken from each so that drums and noise leave little."""
_NEIGHBOURS = abs(PITCHES[:, None] - PITCHES) <= 2
# Low notes name the chord; high ones are mostly overtones and melody.
_REGISTER = np.exp(-0.5 * ((PITCHES - 58) / 18) ** 2)
_PITCH_CLASSES = PITCHES[:, None] % 12 == np.arange(12)


def semitone_spectra() -> BandSpectra:
    """Return a stream of powers [frames, PITCHES]."""
    edges = 440 * 2 ** ((np.arange(PITCHES[0] - 1, PITCHES[-1] + 2) - 69) / 12)
    return BandSpectra(triangles(edges, WINDOW), HOP)


def frames_within(start: float, end: float) -> range:
    """Return the frames for a stretch of the stream, less its edges, where chords blur."""
    first = max(0, int(np.ceil((start + _EDGE) / FRAME_PERIOD - 1e-4)))
    return range(first, max(first + 1, int((end - _EDGE) / FRAME_PERIOD + 1e-4) + 1))


def above_neighbours(spectra: Floats) -> Floats:
    """Keep the notes in semitone spectra [..., N]. Drums and noise raise whole regions."""
    near = _NEIGHBOURS[: spectra.shape[-1], : spectra.shape[-1]]
    return np.asarray(
        np.maximum(spectra - _BACKGROUND_SHARE * (spectra @ (near / near.sum(axis=0))), 0)
    )


def chroma(powers: Floats, *, plain: bool = False) -> Floats:
    """Return one unit vector [12] for a stretch of powers [frames, PITCHES].

    A `plain` one is just the sum of the power in each pitch class.
    """
    if plain:
        folded = powers.mean(axis=0, dtype=np.float64) @ _PITCH_CLASSES + 1e-20
    else:
        notes = above_neighbours(np.mean(powers.astype(np.float64) ** COMPRESSION, axis=0))
        folded = notes @ (_REGISTER[:, None] * _PITCH_CLASSES) + 1e-12
    return np.asarray(folded / np.linalg.norm(folded))
