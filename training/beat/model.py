"""The beat network in PyTorch, and its loss."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from robot_dancer.arrays import Floats
from robot_dancer.beat import network_output as out
from robot_dancer.beat.network import BeatNetwork
from robot_dancer.beat.network_input import FRAME_PERIOD, INPUTS
from training.beat.batches import Batch

CHANNELS = 64
DILATIONS = (1, 2, 4, 8, 16)
CELLS = 128

Memory = tuple[Tensor, Tensor]


class Network(nn.Module):  # type: ignore[misc]
    """Dilated causal convolutions find events; an LSTM keeps time by them."""

    def __init__(self, inputs: int = INPUTS) -> None:
        super().__init__()
        self.entry = nn.Linear(inputs, CHANNELS)
        self.blocks = nn.ModuleList(nn.Linear(3 * CHANNELS, CHANNELS) for _ in DILATIONS)
        self.onset = nn.Linear(CHANNELS, 1)
        self.lstm = nn.LSTM(CHANNELS, CELLS)
        self.head = nn.Linear(CELLS, out.OUTPUTS)

    def forward(
        self, inputs: Tensor, memory: Memory | None = None
    ) -> tuple[Tensor, Tensor, Memory]:
        """Map [T, B, INPUTS] to logits [T, B, OUTPUTS] and onset logits [T, B]."""
        hidden = functional.relu(self.entry(inputs))
        for block, step in zip(self.blocks, DILATIONS, strict=True):
            past = functional.pad(hidden, (0, 0, 0, 0, 2 * step, 0))
            taps = torch.cat([hidden, past[step:-step], past[: -2 * step]], dim=2)
            hidden = hidden + functional.leaky_relu(block(taps), 0.1)
        hidden = hidden * 0.5
        states, memory = self.lstm(hidden, memory)
        return self.head(states).float(), self.onset(hidden)[..., 0].float(), memory

    def start_from(self, shipped: BeatNetwork, member: int) -> None:
        """Take one member's weights. Any further inputs start with none."""
        entry, blocks, onset, gates, head = (torch.tensor(each[member]) for each in shipped)
        added = torch.zeros(CHANNELS, self.entry.in_features - entry.shape[1] + 1)
        state = {
            "lstm.weight_ih_l0": gates[:, :CHANNELS],
            "lstm.weight_hh_l0": gates[:, CHANNELS:-1],
            "lstm.bias_ih_l0": gates[:, -1],
            "lstm.bias_hh_l0": 0 * gates[:, -1],
        }
        layers = {
            "entry": torch.cat([entry[:, :-1], added, entry[:, -1:]], dim=1),
            "onset": onset,
            "head": head,
        }
        for name, layer in (
            layers | {f"blocks.{n}": block for n, block in enumerate(blocks)}
        ).items():
            state |= {f"{name}.weight": layer[:, :-1], f"{name}.bias": layer[:, -1]}
        self.load_state_dict(state)

    def arrays(self) -> dict[str, Floats]:
        """Return the weights as the product stores them, each with its bias as a last column."""

        def joined(weight: Tensor, bias: Tensor) -> Floats:
            return np.array(torch.cat([weight, bias[:, None]], dim=1).tolist(), np.float16)

        cell = dict(self.lstm.named_parameters())
        gates = torch.cat([cell["weight_ih_l0"], cell["weight_hh_l0"]], dim=1)
        return {
            "entry": joined(self.entry.weight, self.entry.bias),
            "blocks": np.stack([joined(block.weight, block.bias) for block in self.blocks]),
            "onset": joined(self.onset.weight, self.onset.bias),
            "gates": joined(gates, cell["bias_ih_l0"] + cell["bias_hh_l0"]),
            "head": joined(self.head.weight, self.head.bias),
        }


def _cross_entropy(logits: Tensor, target: Tensor, weight: Tensor) -> Tensor:
    return -((functional.log_softmax(logits, dim=2) * target).sum(dim=2) * weight).mean()


def losses(logits: Tensor, onsets: Tensor, batch: Batch) -> dict[str, Tensor]:
    """Return each task's loss, already weighted."""
    elapsed, tempo, bar_class, music, audible = (torch.from_numpy(array).T for array in batch[2:])
    known = (elapsed.isfinite() & tempo.isfinite()).float()
    elapsed, tempo = elapsed.nan_to_num(), tempo.nan_to_num(120).clamp(50, 230)
    scored = torch.maximum(known, 1 - music)
    frames_off = (elapsed - elapsed.round()).abs() * 60 / tempo / FRAME_PERIOD
    beat = (1.25 - frames_off / 1.5).clamp(0, 1) * music
    has_bar = (bar_class >= 0) * known * music
    # Just before a downbeat, the class is still that of the last beat of the bar.
    first, last = (bar_class == 0) | (bar_class == 4), (bar_class == 3) | (bar_class == 6)
    downbeat = beat * torch.where(elapsed % 1 < 0.5, first, last)
    angles = 2 * torch.pi * (elapsed[..., None] % 1 - torch.arange(out.PHASES) / out.PHASES)
    phase = functional.softmax(10 * torch.cos(angles) * music[..., None], dim=2)
    octaves_off = tempo.log()[..., None] - torch.from_numpy(out.TEMPOS).log()
    tempos = functional.softmax(-0.5 * (octaves_off / 0.025) ** 2, dim=2)
    bar = functional.one_hot(bar_class.clamp(min=0), out.BAR_CLASSES)
    binary = functional.binary_cross_entropy_with_logits
    return {
        "beat": 3 * binary(logits[..., out.BEAT], beat, scored),
        "onset": 3 * binary(onsets, beat, scored),
        "downbeat": 3
        * binary(logits[..., out.DOWNBEAT], downbeat, torch.maximum(has_bar, 1 - music)),
        "music": 1.5 * binary(logits[..., out.MUSIC], music, scored * audible),
        "phase": _cross_entropy(logits[..., out.PHASE], phase, scored),
        "tempo": 0.4 * _cross_entropy(logits[..., out.TEMPO], tempos, known * music),
        "bar": 0.6 * _cross_entropy(logits[..., out.BAR], bar, has_bar),
    }
