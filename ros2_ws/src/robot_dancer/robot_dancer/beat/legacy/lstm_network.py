"""Dilated convolutions and an LSTM, every 20 ms.

This is the first stage of a beat network of format 2 or 3, and the whole of one of format 1.
"""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.network.layers import aligned
from robot_dancer.beat.network.network_input import BANDS, OWN_INPUTS
from robot_dancer.jit import vector_kernel

# The format fixes all of these.
INPUTS, OUTPUTS = 3 * BANDS, 62
PHASE = slice(3, 19)
"""The head's columns for 16 phases, the first of which is the beat."""
_LOUDNESS_FRAMES, _BACKGROUND_FRAMES = 150, 40


class LstmNetwork(NamedTuple):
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

    @property
    def takes_own_sound(self) -> bool:
        """Whether `entry` takes `own_input` too."""
        return self.entry.shape[2] > INPUTS + 1

    @property
    def cells(self) -> int:
        """How many the members have in all."""
        return int(self.gates.shape[0] * self.gates.shape[1] // 4)

    def fits(self) -> bool:
        """Tell whether the arrays' shapes agree with each other and with the format."""
        members, blocks, channels, _ = self.blocks.shape if self.blocks.ndim == 4 else (0,) * 4
        cells = self.gates.shape[1] // 4 if self.gates.ndim == 3 else 0
        shapes = [
            (channels, INPUTS + OWN_INPUTS * (self.entry.shape[-1:] > (INPUTS + 1,)) + 1),
            (blocks, channels, 3 * channels + 1),
            (1, channels + 1),
            (4 * cells, channels + cells + 1),
            (OUTPUTS, cells + 1),
        ]
        agree = [array.shape for array in self] == [(members, *shape) for shape in shapes]
        return agree and members > 0 and 0 < blocks <= 12


@vector_kernel
def lstm_input(powers: Floats, state: Floats) -> Floats:
    """Return [frames, INPUTS]: each band's loudness, its rise, and its height over its own past.

    All three are ratios, so the microphone's gain does not matter. `state` holds each band's
    last amplitude, its background, and then (frames heard, overall loudness).
    """
    inputs = np.empty((len(powers), INPUTS), np.float32)
    amplitudes = np.empty(BANDS, np.float32)
    last, background, one = state[0], state[1], np.float32(1)
    for frame in range(len(powers)):
        state[2, 0] = min(state[2, 0] + one, _LOUDNESS_FRAMES)
        total = np.float32(0)
        for band in range(BANDS):
            amplitudes[band] = np.sqrt(powers[frame, band] + np.float32(1e-16))
            total += amplitudes[band]
        state[2, 1] += (total / BANDS - state[2, 1]) / state[2, 0]
        loudness = state[2, 1] + np.float32(1e-7)
        floor = np.float32(0.05) * loudness
        speed = one / min(state[2, 0], np.float32(_BACKGROUND_FRAMES))
        for band in range(BANDS):
            now, before = amplitudes[band], last[band]
            background[band] += speed * (now - background[band])
            # Roots and bounded ratios compress as logarithms would, and vectorise.
            inputs[frame, band] = np.float32(2) * np.sqrt(np.sqrt(now / loudness)) - np.float32(1.7)
            rise = max(now - before, np.float32(0)) / (now + background[band] + floor)
            inputs[frame, BANDS + band] = np.float32(5) * rise - np.float32(0.4)
            height = (now - background[band]) / (now + background[band] + floor)
            inputs[frame, 2 * BANDS + band] = np.float32(2.5) * height
            last[band] = now
    return inputs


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
def _affine(weights: Floats, values: Floats, result: Floats) -> None:
    """Apply [inputs + 1, outputs] to one vector. Eight inputs go at a time, to spare the stores."""
    count = len(values)
    for output in range(weights.shape[1]):
        result[output] = weights[count, output]
    for group in range(count // 8):
        row = 8 * group
        a, b, c, d = values[row], values[row + 1], values[row + 2], values[row + 3]
        e, f, g, h = values[row + 4], values[row + 5], values[row + 6], values[row + 7]
        for output in range(weights.shape[1]):
            total = a * weights[row, output] + b * weights[row + 1, output]
            total += c * weights[row + 2, output] + d * weights[row + 3, output]
            total += e * weights[row + 4, output] + f * weights[row + 5, output]
            result[output] += total + g * weights[row + 6, output] + h * weights[row + 7, output]
    for row in range(count - count % 8, count):
        for output in range(weights.shape[1]):
            result[output] += values[row] * weights[row, output]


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
def _recur(hidden: Floats, gates: Floats, memory: Floats) -> Floats:
    """Return the LSTM's outputs [frames, cells]. `memory` is (output, cell)."""
    channels, cells = hidden.shape[1], memory.shape[1]
    states = np.empty((len(hidden), cells), np.float32)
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
            states[index, unit] = output[unit]
    return states


class RunningLstms:
    """A network's members, with their memory of one stream."""

    def __init__(self, network: LstmNetwork) -> None:
        members, blocks, channels, _ = network.blocks.shape
        pasts = np.zeros((members, blocks, 2 ** (blocks + 1), channels), np.float32)
        memories = np.zeros((members, 2, network.gates.shape[1] // 4), np.float32)
        layers = (network.entry, network.blocks, network.gates)
        weights = (aligned(each.swapaxes(-1, -2)) for each in layers)
        self._members = list(zip(*weights, pasts, memories, strict=True))
        self._frame, self._input_state = 0, np.zeros((3, BANDS), np.float32)

    def process(self, powers: Floats, own: Floats) -> list[tuple[Floats, Floats]]:
        """Return each member's convolved channels and LSTM outputs, with a row for each frame."""
        inputs, results = np.concatenate([lstm_input(powers, self._input_state), own], axis=1), []
        for entry, blocks, gates, past, memory in self._members:
            hidden = _convolve(inputs, self._frame, entry, blocks, past)
            results.append((hidden, _recur(hidden, gates, memory)))
        self._frame += len(powers)
        return results
