"""The beat network's layers, which take a stream of steps in pieces of any length."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.network.network_output import OUTPUTS
from robot_dancer.jit import ordered_kernel, vector_kernel

LAGS = 128
"""Steps over which repetition is sought: 5 s, a bar of the slowest music."""
KEY = 32
"""Features by which two steps are compared."""
FORGETTING = np.float32(1 / 80)
"""For each step. Likeness is averaged over about 3 s."""
LIKENESS_GAIN = np.float32(5)
"""Brings mean cosines to about the size of the other features."""

_LONGEST_DILATION = 1000  # steps; bounds the memory that a file can ask for

Dense = Callable[[Floats, Floats], Floats]


class Stack(NamedTuple):
    """Residual convolutions, with a search for repetition half way up, and then the outputs.

    Each matrix is float32 [inputs + 1, outputs], and its last row is the bias.

    Attributes:
        dilations: [blocks]. A block reads this step, and those one and two dilations back.
        expand: [blocks, 3 * channels + 1, width], before the rectifier.
        project: [blocks, width + 1, channels], after it.
        probe: Gives the KEY features to compare, and then the values to recall.
        attention: [2, LAGS], the gain and the bias by which likeness picks the lags to recall.
        recall: Adds the likeness at each lag, and the recalled values, to the channels.
        head: Gives OUTPUTS from the channels and the likenesses.
    """

    dilations: Floats
    expand: Floats
    project: Floats
    probe: Floats
    attention: Floats
    recall: Floats
    head: Floats

    def fits(self, channels: int) -> bool:
        """Tell whether the arrays' shapes agree, for a stack of so many channels."""
        if (self.expand.ndim, self.probe.ndim) != (3, 2):
            return False
        (blocks, _, width), values = self.expand.shape, self.probe.shape[1] - KEY
        shapes = [
            (blocks,),
            (blocks, 3 * channels + 1, width),
            (blocks, width + 1, channels),
            (channels + 1, KEY + values),
            (2, LAGS),
            (LAGS + values + 1, channels),
            (channels + LAGS + 1, OUTPUTS),
        ]
        agree = [array.shape for array in self] == shapes and min(blocks, values) > 0
        return agree and 1 <= self.dilations.min() <= self.dilations.max() <= _LONGEST_DILATION


@ordered_kernel
def stepwise_dense(rows: Floats, weights: Floats) -> Floats:
    """Apply a layer with rounding that does not depend on how many rows there are.

    Eight inputs go at a time, through every row, so that their weights stay in the nearest cache.
    """
    count, width = rows.shape[1], weights.shape[1]
    results = np.empty((len(rows), width), np.float32)
    for row in range(len(rows)):
        for out in range(width):
            results[row, out] = weights[count, out]
    for group in range(count // 8):
        at = 8 * group
        for row in range(len(rows)):
            a, b, c, d = rows[row, at], rows[row, at + 1], rows[row, at + 2], rows[row, at + 3]
            e, f, g, h = rows[row, at + 4], rows[row, at + 5], rows[row, at + 6], rows[row, at + 7]
            for out in range(width):
                total = results[row, out] + a * weights[at, out] + b * weights[at + 1, out]
                total = total + c * weights[at + 2, out] + d * weights[at + 3, out]
                total = total + e * weights[at + 4, out] + f * weights[at + 5, out]
                results[row, out] = total + g * weights[at + 6, out] + h * weights[at + 7, out]
    for at in range(count - count % 8, count):
        for row in range(len(rows)):
            for out in range(width):
                results[row, out] += rows[row, at] * weights[at, out]
    return results


def aligned(array: Floats) -> Floats:
    """Copy as float32 onto a cache line's boundary, where vector loads are quickest."""
    spare = np.empty(array.size + 16, np.float32)
    copy = spare[-spare.ctypes.data % 64 // 4 :][: array.size].reshape(array.shape)
    copy[...] = array
    return copy


def bulk_dense(rows: Floats, weights: Floats) -> Floats:
    """Apply a layer as one matrix product, which is quicker for a whole recording."""
    results: Floats = rows @ weights[:-1]
    results += weights[-1]
    return results


@vector_kernel
def _repeats(probes: Floats, attention: Floats, mean: Floats, likeness: Floats) -> Floats:
    """Return, for each row after the first LAGS, its likenesses and the values that they recall.

    Keys are centred and scaled in place, as later calls compare with them again.
    """
    width = probes.shape[1] - KEY
    results = np.zeros((len(probes) - LAGS, LAGS + width), np.float32)
    weights, keys = np.empty(LAGS, np.float32), len(mean)
    for step in range(len(results)):
        key, size = probes[LAGS + step], np.float32(1e-3)
        for index in range(keys):
            mean[index] += FORGETTING * (key[index] - mean[index])
            key[index] -= mean[index]
            size += key[index] * key[index]
        key[:KEY] /= np.sqrt(size)
        for lag in range(LAGS):
            earlier, cosine = probes[LAGS + step - lag - 1], np.float32(0)
            for index in range(keys):
                cosine += key[index] * earlier[index]
            likeness[lag] += FORGETTING * (LIKENESS_GAIN * cosine - likeness[lag])
            results[step, lag] = likeness[lag]
            weights[lag] = attention[0, lag] * likeness[lag] + attention[1, lag]
        weights = np.exp(weights - weights.max())
        weights /= weights.sum()
        recalled = results[step, LAGS:]
        for lag in range(LAGS):
            values, weight = probes[LAGS + step - lag - 1, KEY:], weights[lag]
            for index in range(width):
                recalled[index] += weight * values[index]
    return results


class RunningStack:
    """A stack, with its memory of one stream."""

    def __init__(self, stack: Stack, dense: Dense) -> None:
        self._stack, self._dense = stack, dense
        channels = stack.project.shape[2]
        self._pasts = [np.zeros((2 * int(d), channels), np.float32) for d in stack.dilations]
        self._probes = np.zeros((LAGS, stack.probe.shape[1]), np.float32)
        self._mean, self._likeness = np.zeros(KEY, np.float32), np.zeros(LAGS, np.float32)

    def process(self, hidden: Floats) -> tuple[Floats, Floats]:
        """Map [steps, channels] to the top channels, and to outputs [steps, OUTPUTS]."""
        stack, dense, count = self._stack, self._dense, len(hidden)
        for block, past in enumerate(self._pasts):
            if block == len(self._pasts) // 2:
                probes = np.concatenate([self._probes, dense(hidden, stack.probe)])
                repeats = _repeats(probes, stack.attention, self._mean, self._likeness)
                self._probes, hidden = probes[count:], hidden + dense(repeats, stack.recall)
            steps = np.concatenate([past, hidden])
            taps = np.concatenate([hidden, steps[len(past) // 2 :][:count], steps[:count]], axis=1)
            self._pasts[block], wide = steps[count:], dense(taps, stack.expand[block])
            hidden = hidden + dense(np.maximum(wide, 0, out=wide), stack.project[block])
        return hidden, dense(np.concatenate([hidden, repeats[:, :LAGS]], axis=1), stack.head)
