"""The beat network's inputs for many sounds at once, with its frozen LSTMs run in PyTorch."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from robot_dancer.arrays import Floats
from robot_dancer.beat.network import network_input as given
from robot_dancer.beat.network.lstm_network import LstmNetwork, lstm_input


class Recurrent:
    """Does what the product's `StepInputs` does with the bands, in bfloat16 if `half`."""

    def __init__(self, network: LstmNetwork, *, half: bool) -> None:
        self._members = []
        self._type = torch.bfloat16 if half else torch.float32
        for member in zip(network.entry, network.blocks, network.gates, strict=True):
            entry, blocks, gates = (torch.tensor(each, dtype=self._type) for each in member)
            lstm = nn.LSTM(len(entry), len(gates) // 4, dtype=self._type)
            parts = *gates[:, :-1].split([len(entry), len(gates) // 4], dim=1), gates[:, -1]
            lstm.load_state_dict(dict(zip(lstm.state_dict(), (*parts, 0 * parts[2]), strict=True)))
            self._members.append((entry, blocks, lstm))

    def _states(self, frames: Tensor) -> list[Tensor]:
        states = []
        for entry, blocks, lstm in self._members:
            hidden = functional.linear(frames, entry[:, :-1], entry[:, -1]).relu_()
            for number, block in enumerate(blocks):
                past = functional.pad(hidden, (0, 0, 0, 0, 2 * (step := 2**number), 0))
                taps = torch.cat([hidden, past[step:-step], past[: -2 * step]], dim=2)
                change = functional.linear(taps, block[:, :-1], block[:, -1])
                hidden = hidden + functional.leaky_relu_(change, 0.1)
            states.append(lstm(0.5 * hidden)[0][1::2])
        return states

    def inputs(self, powers: list[Floats], owns: list[Floats]) -> list[Tensor]:
        """Map each sound's band powers and `own_input` to [steps, inputs], but for the partials."""
        frames, steps = [], []
        for bands, own in zip(powers, owns, strict=True):
            heard = lstm_input(bands, np.zeros((3, given.BANDS), np.float32))
            frames.append(torch.from_numpy(np.hstack([heard, own])).to(self._type))
            rows = np.empty((len(bands) // 2, given.INPUTS), np.float32)
            given.sound_input(bands, given.first_state(), rows)
            rows[:, given.SOUND_INPUTS :] = own[: 2 * len(rows)].reshape(len(rows), -1)
            steps.append(torch.from_numpy(rows).to(self._type))
        with torch.no_grad():
            states = self._states(nn.utils.rnn.pad_sequence(frames))
        return [
            torch.cat([rows, *(each[: len(rows), index] for each in states)], dim=1)
            for index, rows in enumerate(steps)
        ]
