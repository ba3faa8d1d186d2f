"""A small causal network that treats every key alike. Pitches and chords each train their own.

Each key starts from the spectrum at its own overtones. Each block then lets it see its own past,
twice as far back as the block before, and the other keys by their distance from it.
"""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints, vector_kernel
from robot_dancer.audio.note_spectra import BINS, STEPS, VIEWS
from robot_dancer.audio.scale import LOWEST

_OVERTONES = np.array([1 / 3, 1 / 2, 2 / 3, 1, 3 / 2, 2, 3, 4, 5, 6, 7, 8])
OFFSETS = (np.round(12 * STEPS * np.log2(_OVERTONES))[:, None] + (-1, 0, 1)).astype(int).ravel()
"""Bins from a key to each place at which it reads the spectrum."""
TAPS = VIEWS * len(OFFSETS)


class NoteNetwork(NamedTuple):
    """Float32 weights. The last column of `inner` and of `head` is the bias.

    `entry` [E, TAPS] and `register` [E, keys] start each key. If there are fewer rows than keys,
    the octaves are then stacked as channels, so that a row is a pitch class.
    Block b mixes its first M channels between rows by `across` [blocks, M, rows, rows], joins that
    to the present and to 2^b frames ago, and adds `outer` [C, H] of `inner` [H, 2 C + M + 1].
    """

    entry: Floats
    register: Floats
    across: Floats
    inner: Floats
    outer: Floats
    head: Floats

    def fits(self, keys: int, rows: int, outputs: int) -> bool:
        """Tell whether the arrays agree with each other and with their use."""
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


@vector_kernel
def _mix_rows(joined: Floats, across: Floats, first: int) -> None:
    """Set channel first + c of [frames, channels, rows] to channel c times across[c].

    Rows come in fours, which spares the stores, and each matrix is used up while it is in cache.
    """
    mixed = np.empty(across.shape[2], np.float32)
    for channel in range(len(across)):
        for frame in range(len(joined)):
            values, weights = joined[frame, channel], across[channel]
            mixed[:] = 0
            for group in range(len(mixed) // 4):
                row = 4 * group
                a, b, c, d = values[row], values[row + 1], values[row + 2], values[row + 3]
                for other in range(len(mixed)):
                    half = a * weights[row, other] + b * weights[row + 1, other]
                    mixed[other] += half + c * weights[row + 2, other] + d * weights[row + 3, other]
            for other in range(len(mixed)):
                joined[frame, first + channel, other] = mixed[other]


class NoteNetworkStream:
    """One stream's pass through a network.

    Every product is of one frame's matrices, so the block size cannot change the rounding.
    """

    def __init__(self, network: NoteNetwork, keys: Ints) -> None:
        self._network, self._taps = network, _tap_indices(keys)
        blocks, channels, _ = network.outer.shape
        self._shape = (channels, network.across.shape[-1])
        self._pasts = [np.zeros((2**block, *self._shape), np.float32) for block in range(blocks)]

    def process(self, views: Floats) -> Floats:
        """Return logits [frames, outputs, rows] for spectra [frames, VIEWS, BINS]."""
        # A few frames at a time stay in the processor's cache.
        starts = range(0, max(1, len(views)), 8)
        return np.concatenate([self._logits(views[start : start + 8]) for start in starts])

    def _logits(self, views: Floats) -> Floats:
        net, frames, (channels, rows) = self._network, len(views), self._shape
        flat = np.zeros((frames, VIEWS * BINS + 1), np.float32)
        flat[:, :-1] = views.reshape(frames, VIEWS * BINS)
        started = net.entry @ flat.take(self._taps, axis=1, mode="clip") + net.register
        joined = np.ones((frames, net.inner.shape[2], rows), np.float32)
        now, then = joined[:, :channels], joined[:, channels : 2 * channels]
        np.maximum(started.reshape(frames, channels, rows), 0, out=now)
        for block, past in enumerate(self._pasts):
            history = np.concatenate([past, now])
            then[:], self._pasts[block] = history[:frames], history[frames:]
            _mix_rows(joined, net.across[block], 2 * channels)
            hidden = net.inner[block] @ joined
            now += net.outer[block] @ np.maximum(hidden, 0, out=hidden)
        return np.asarray(net.head[:, :-1] @ now + net.head[:, -1:])
