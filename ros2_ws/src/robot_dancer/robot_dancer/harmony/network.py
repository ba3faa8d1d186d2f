"""The chord network over one stream of 16 kHz sound."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.note_network import NoteNetwork, NoteNetworkStream
from robot_dancer.audio.note_spectra import SILENCE_LEVEL, NoteSpectra
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.harmony import network_output
from robot_dancer.harmony.progressions import Progressions


class ChordModel(NamedTuple):
    """All that the default chord method has learnt.

    Attributes:
        network: The weights of the chord network.
        progressions: How often each chord follows each other, and on which beats.

    Example:
        >>> from robot_dancer.files import read_chord_network
        >>> read_chord_network().progressions.changes.shape  # mode, from, to
        (2, 24, 24)
    """

    network: NoteNetwork
    progressions: Progressions


class ChordPosteriors(NamedTuple):
    """Log probabilities for a run of frames. The axis of length 3 follows `network_output.LAGS`."""

    chords: Floats
    """[frames, 3, 25]: the triads, then no chord."""
    basses: Floats
    """[frames, 3, 12]"""
    keys: Floats
    """[frames, 24]"""
    silent: Floats
    """[frames]: 1 where the newest sound is silence, or only mains hum."""


def _log_softmax(logits: Floats) -> Floats:
    shifted = logits - logits.max(axis=-1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True)))


class ChordNetworkStream:
    """Gives a frame of log probabilities every 80 ms."""

    def __init__(self, network: NoteNetwork, own: OwnSound | None = None) -> None:
        self.spectra = NoteSpectra(network_output.HOP, own=own)
        self._network = NoteNetworkStream(network, network_output.KEYS)

    def process(self, samples: Floats, origin: float = 0.0) -> ChordPosteriors:
        """Take samples of a stream that began at `origin`."""
        views, facts = self.spectra.process(samples, origin)
        logits, frames = self._network.process(views).astype(np.float64), len(views)
        by_lag = logits[:, : network_output.KEY.start].reshape(
            frames, len(network_output.LAGS), 4, 12
        )
        none = by_lag[:, :, network_output.NONE].mean(axis=2, keepdims=True)
        chords = np.concatenate(
            [by_lag[:, :, network_output.MAJOR], by_lag[:, :, network_output.MINOR], none], 2
        )
        return ChordPosteriors(
            _log_softmax(chords),
            _log_softmax(by_lag[:, :, network_output.BASS]),
            _log_softmax(logits[:, network_output.KEY].reshape(frames, 24)),
            ((facts[:, 0] < SILENCE_LEVEL) | (facts[:, 2] > 0)).astype(float),
        )
