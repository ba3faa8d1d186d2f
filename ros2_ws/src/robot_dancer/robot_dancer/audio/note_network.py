"""A small causal network that treats every key alike. Pitches and chords each train their own.

Each key starts from the spectrum at its own overtones. Each block then lets it see its own past,
twice as far back as the block before, and the other keys by their distance from it.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.note_spectra import BINS, STEPS, VIEWS
from robot_dancer.audio.scale import LOWEST

_OVERTONES = np.array([1 / 3, 1 / 2, 2 / 3, 1, 3 / 2, 2, 3, 4, 5, 6, 7, 8])
OFFSETS = (np.round(12 * STEPS * np.log2(_OVERTONES))[:, None] + (-1, 0, 1)).astype(int).ravel()
"""Bins from a key to each place at which it reads the spectrum."""
TAPS = VIEWS * len(OFFSETS)
_SLOTS = 8


class NoteNetwork(NamedTuple):
    """The float32 weights of a pitch or chord network.

    Block b mixes the first M channels between rows, joins that to the present and to 2^b frames
    ago, and adds the result of two layers. A row is a key; if there are fewer rows than keys, the
    octaves are stacked as channels, so that a row is a pitch class.

    Attributes:
        entry: [E, TAPS] from the spectrum at a key's overtones to its first channels.
        register: [E, keys] each key's own bias.
        across: [blocks, M, rows, rows] the mixing between rows.
        inner: [blocks, H, 2 C + M + 1] each block's first layer; the last column is the bias.
        outer: [blocks, C, H] its second.
        head: [outputs, C + 1] from the channels to the logits; the last column is the bias.

    Example:
        >>> from robot_dancer.files import read_pitch_network
        >>> read_pitch_network().fits(keys=88, rows=88, outputs=3)
        True
    """

    entry: Floats
    register: Floats
    across: Floats
    inner: Floats
    outer: Floats
    head: Floats

    def fits(self, keys: int, rows: int, outputs: int) -> bool:
        """Tell whether the arrays agree with each other and with their use.

        Args:
            keys: How many keys read the spectrum.
            rows: How many rows the blocks work on.
            outputs: How many logits each row gives.

        Returns:
            Whether the network can be run so.
        """
        if [array.ndim for array in self] != [2, 2, 4, 3, 3, 2]:
            return False
        (blocks, channels, hidden), mixed = self.outer.shape, self.across.shape[1]
        first = channels * rows // keys
        return (
            0 < blocks <= 10
            and mixed <= channels == first * keys // rows
            and [array.shape for array in self]
            == [
                (first, TAPS),
                (first, keys),
                (blocks, mixed, rows, rows),
                (blocks, hidden, 2 * channels + mixed + 1),
                (blocks, channels, hidden),
                (outputs, channels + 1),
            ]
        )


def _tap_indices(keys: Ints) -> Ints:
    """Return [TAPS, keys] into a flat frame that has a zero appended."""
    bins = 1 + STEPS * (keys - LOWEST) + OFFSETS[:, None]
    flat = bins + BINS * np.arange(VIEWS)[:, None, None]
    return np.where((bins >= 0) & (bins < BINS), flat, VIEWS * BINS).reshape(TAPS, -1)


class NoteNetworkStream:
    """One stream's pass through a network.

    Frames go _SLOTS at a time, which stay in the processor's cache. Frame n always takes slot
    n % _SLOTS of matrices of one shape, so the block size cannot change the rounding.
    """

    def __init__(self, network: NoteNetwork, keys: Ints) -> None:
        self._network, self._taps = network, _tap_indices(keys)
        blocks, channels, _ = network.outer.shape
        rows = network.across.shape[-1]
        self._pasts = [np.zeros((2**block, channels, rows), np.float32) for block in range(blocks)]
        self._slots = np.ones((_SLOTS, network.inner.shape[2], rows), np.float32)
        self._next_slot = 0

    def process(self, views: Floats) -> Floats:
        """Return logits [frames, outputs, rows] for spectra [frames, VIEWS, BINS]."""
        edges = [0, *range(_SLOTS - self._next_slot, len(views), _SLOTS), len(views)]
        return np.concatenate([self._logits(views[start:end]) for start, end in pairwise(edges)])

    def _logits(self, views: Floats) -> Floats:
        net, frames, (_, channels, rows) = self._network, len(views), self._pasts[0].shape
        flat = np.zeros((frames, VIEWS * BINS + 1), np.float32)
        flat[:, :-1] = views.reshape(frames, VIEWS * BINS)
        started = net.entry @ flat.take(self._taps, axis=1, mode="clip") + net.register
        joined = self._slots[self._next_slot :][:frames]
        self._next_slot = (self._next_slot + frames) % _SLOTS
        now, then = joined[:, :channels], joined[:, channels : 2 * channels]
        by_channel = self._slots.swapaxes(0, 1)
        unmixed, mixed = by_channel[: net.across.shape[1]], by_channel[2 * channels : -1]
        np.maximum(started.reshape(frames, channels, rows), 0, out=now)
        for block, past in enumerate(self._pasts):
            history = np.concatenate([past, now])
            then[:], self._pasts[block] = history[:frames], history[frames:]
            mixed[:] = unmixed @ net.across[block]
            hidden = net.inner[block] @ joined
            now += net.outer[block] @ np.maximum(hidden, 0, out=hidden)
        return np.asarray(net.head[:, :-1] @ now + net.head[:, -1:])
