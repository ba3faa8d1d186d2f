"""The learnt front end: dilated causal convolutions and an LSTM, a frame at a time."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.spectra import level
from robot_dancer.beat import network_output as out
from robot_dancer.beat.events import AudioFeatures
from robot_dancer.beat.level_drop import level_drop_penalty
from robot_dancer.beat.network_input import (
    FRAME_PERIOD,
    INPUTS,
    band_spectra,
    input_state,
    network_input,
    own_input,
)
from robot_dancer.jit import vector_kernel


class BeatNetwork(NamedTuple):
    """Float32 weights [members, ..., outputs, inputs + 1], whose last column is the bias.

    The members are networks trained apart; averaging their logits cancels some of their errors.
    `blocks` stacks the convolutions; block b looks 0, 2^b and 2^(b + 1) frames back.
    `gates` holds the LSTM's input, forget, candidate and output gates, in that order.
    `entry` may take `own_input` too, so as to discount the robot's own sound.
    """

    entry: Floats
    blocks: Floats
    onset: Floats
    gates: Floats
    head: Floats


def _by_input(weights: Floats) -> Floats:
    """Transpose, onto a cache line's boundary, so that the loop over outputs runs in vectors."""
    spare = np.empty(weights.size + 16, np.float32)
    start = -spare.ctypes.data % 64 // 4
    transposed = weights.swapaxes(-1, -2)
    aligned = spare[start : start + weights.size].reshape(transposed.shape)
    aligned[:] = transposed
    return aligned


@vector_kernel
def _affine(weights: Floats, values: Floats, result: Floats) -> None:
    """Weights are [inputs + 1, outputs]. Four inputs go at a time, to spare the stores."""
    count = len(values)
    for output in range(weights.shape[1]):
        result[output] = weights[count, output]
    for group in range(count // 4):
        row = 4 * group
        a, b, c, d = values[row], values[row + 1], values[row + 2], values[row + 3]
        for output in range(weights.shape[1]):
            first = a * weights[row, output] + b * weights[row + 1, output]
            result[output] += first + c * weights[row + 2, output] + d * weights[row + 3, output]
    for row in range(count - count % 4, count):
        for output in range(weights.shape[1]):
            result[output] += values[row] * weights[row, output]


@vector_kernel
def _tanh(values: Floats) -> None:
    """In place, by a Pade approximant that is within 1e-4 and, unlike the real one, vectorises."""
    limit, f = np.float32(4.97), np.float32
    for index in range(len(values)):
        x = min(max(values[index], -limit), limit)
        square = x * x
        above = x * (f(135135) + square * (f(17325) + square * (f(378) + square)))
        values[index] = above / (
            f(135135) + square * (f(62370) + square * (f(3150) + square * f(28)))
        )


@vector_kernel
def _convolve(inputs: Floats, first: int, entry: Floats, blocks: Floats, past: Floats) -> Floats:
    """Return [frames, channels]. `past` [blocks, ring, channels] holds each block's inputs."""
    channels, ring = entry.shape[1], past.shape[1]
    hidden = np.empty((len(inputs), channels), np.float32)
    taps, change = np.empty(3 * channels, np.float32), np.empty(channels, np.float32)
    for index in range(len(inputs)):
        now, frame = hidden[index], first + index
        _affine(entry, inputs[index], now)
        for channel in range(channels):
            now[channel] = max(now[channel], 0)
        for block in range(len(blocks)):
            for channel in range(channels):
                past[block, frame % ring, channel] = now[channel]
            for tap in range(3):
                then = past[block, (frame - tap * 2**block) % ring]
                for channel in range(channels):
                    taps[tap * channels + channel] = then[channel]
            _affine(blocks[block], taps, change)
            for channel in range(channels):
                now[channel] += max(change[channel], np.float32(0.1) * change[channel])
        for channel in range(channels):
            now[channel] *= np.float32(0.5)
    return hidden


@vector_kernel
def _recur(hidden: Floats, onset: Floats, gates: Floats, head: Floats, memory: Floats) -> Floats:
    """Return logits [frames, OUTPUTS + 1], the onset's last. `memory` is (output, cell)."""
    channels, cells = hidden.shape[1], memory.shape[1]
    logits = np.empty((len(hidden), head.shape[1] + 1), np.float32)
    joined, drive = np.empty(channels + cells, np.float32), np.empty(4 * cells, np.float32)
    output, cell, half = memory[0], memory[1], np.float32(0.5)
    for index in range(len(hidden)):
        for unit in range(channels):
            joined[unit] = hidden[index, unit]
        for unit in range(cells):
            joined[channels + unit] = output[unit]
        _affine(gates, joined, drive)
        for unit in range(4 * cells):  # a sigmoid is (1 + tanh(x / 2)) / 2
            drive[unit] *= np.float32(1) if 2 * cells <= unit < 3 * cells else half
        _tanh(drive)
        for unit in range(cells):
            news = (half + half * drive[unit]) * drive[2 * cells + unit]
            kept = (half + half * drive[cells + unit]) * cell[unit]
            # Training scenes are short; over hours a cell must not wander beyond what they saw.
            cell[unit] = output[unit] = min(max(kept + news, np.float32(-50)), np.float32(50))
        _tanh(output)
        for unit in range(cells):
            output[unit] *= half + half * drive[3 * cells + unit]
        _affine(head, output, logits[index])
        _affine(onset, hidden[index], logits[index, head.shape[1] :])
    return logits


@vector_kernel
def _softmax(logits: Floats, start: int, stop: int) -> Floats:
    shares = np.empty((len(logits), stop - start), np.float32)
    for index in range(len(logits)):
        total = 0.0
        for column in range(start, stop):
            shares[index, column - start] = np.exp(min(max(logits[index, column], -40), 40))
            total += shares[index, column - start]
        for column in range(stop - start):
            shares[index, column] /= total
    return shares


class LearntOnsets:
    """The default front end, which gives every field of `AudioFeatures` each 20 ms."""

    def __init__(self, network: BeatNetwork, own: OwnSound | None = None) -> None:
        told = network.entry.shape[2] > INPUTS + 1
        self._own = (own or OwnSound()) if told else None
        self._spectra, self._input_state = band_spectra(), input_state()
        members, blocks, channels, _ = network.blocks.shape
        pasts = np.zeros((members, blocks, 2 ** (blocks + 1), channels), np.float32)
        memories = np.zeros((members, 2, network.gates.shape[1] // 4), np.float32)
        self._members = list(zip(*map(_by_input, network), pasts, memories, strict=True))
        self._frame, self._hush = 0, np.zeros(2)

    def process(self, samples: Floats, origin: float, delay: float) -> AudioFeatures:
        """Take 16 kHz samples of a stream that began at `origin` and comes `delay` s late."""
        powers = self._spectra.process(samples)
        first, self._frame = self._frame, self._frame + len(powers)
        inputs = network_input(powers, self._input_state)
        if self._own:
            times = origin + np.arange(first, self._frame) * FRAME_PERIOD
            inputs = np.hstack([inputs, own_input(self._own, times)])
        logits = np.zeros((len(powers), out.OUTPUTS + 1), np.float32)
        for entry, blocks, onset, gates, head, past, memory in self._members:
            logits += _recur(
                _convolve(inputs, first, entry, blocks, past), onset, gates, head, memory
            )
        logits /= len(self._members)
        levels = level(powers)
        if self._own:
            logits[:, out.MUSIC] -= level_drop_penalty(levels, self._hush)
        chosen = logits.T[[out.BEAT, out.DOWNBEAT, out.MUSIC, -1]].astype(np.float64)
        beat, downbeat, music, onset = (0.5 + 0.5 * np.tanh(chosen / 2)).astype(np.float32)
        return AudioFeatures(
            time=origin + first * FRAME_PERIOD,
            frame_period=FRAME_PERIOD,
            delay=delay + self._spectra.delay,
            level=levels,
            onset=onset,
            beat=beat,
            downbeat=downbeat,
            music=music,
            tempos=out.TEMPOS,
            tempo_likelihood=_softmax(logits, out.TEMPO.start, out.TEMPO.stop),
            phase=_softmax(logits, out.PHASE.start, out.PHASE.stop),
            bar=_softmax(logits, out.BAR.start, out.BAR.stop),
        )
