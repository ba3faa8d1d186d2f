"""The beat network in PyTorch. It mirrors the package's `layers`, with time as first axis."""

from functools import cache
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from robot_dancer.arrays import Floats
from robot_dancer.beat.network import hmm, layers
from robot_dancer.beat.network import network_output as out
from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.layers import KEY, LAGS
from robot_dancer.beat.network.network_input import INPUTS
from robot_dancer.beat.network.partials import PARTIAL_INPUTS

CHANNELS, WIDTH, VALUES = 96, 128, 48
# Three blocks find onsets for the search for repetition; the rest reach every step of 3.2 s.
LIVE_DILATIONS = (1, 2, 4, 1, 3, 9, 27)
WHOLE_DILATIONS = (2, 5, 13, 34)

_HARMONICS = 8  # of the beat, in which phase evidence is learnt
_MULTIPLES = (1 / 3, 1 / 2, 2 / 3, 1, 3 / 2, 2, 3, 4, 6, 8)  # of a period, at which music repeats
_CHUNK = 100  # steps that are compared with their past in one product
_BUMPS = 28  # over the tempos, in which their odds are learnt
GUESSES = [hmm.PHASES, hmm.ROWS, 1]
"""What one step alone says of the phase, the tempo and the music, as log odds."""


class _Block(torch.autograd.Function):  # type: ignore[misc]
    """A residual block whose taps are slices and not copies, which halves its cost."""

    @staticmethod
    def forward(context: Any, rows: Tensor, back: int, *weights: Tensor) -> Tensor:
        expand, bias, project = (each.to(rows.dtype) for each in weights)
        now, once, twice = (tap.T.contiguous() for tap in expand.chunk(3, dim=1))
        wide = torch.addmm(bias, rows, now)
        wide[back:].addmm_(rows[:-back], once)
        wide[2 * back :].addmm_(rows[: -2 * back], twice)
        context.kept = rows, back, wide.relu_(), (now, once, twice), project
        return torch.addmm(rows, wide, project.T)

    @staticmethod
    def backward(context: Any, slope: Tensor) -> tuple[Tensor | None, ...]:
        rows, back, wide, (now, once, twice), project = context.kept
        inner = torch.ops.aten.threshold_backward(slope @ project, wide, 0)
        to_rows = torch.addmm(slope, inner, now.T)
        to_rows[:-back].addmm_(inner[back:], once.T)
        to_rows[: -2 * back].addmm_(inner[2 * back :], twice.T)
        taps = [inner[lag:].T @ rows[: len(rows) - lag] for lag in (0, back, 2 * back)]
        bias = inner.new_ones(len(inner)) @ inner
        return to_rows, None, torch.cat(taps, dim=1).float(), bias.float(), (slope.T @ wide).float()


@cache
def _averaging(steps: int, dtype: torch.dtype) -> Tensor:
    ages, pace = torch.arange(steps)[:, None] - torch.arange(steps), float(layers.FORGETTING)
    return (pace * (1 - pace) ** ages.clamp(min=0) * (ages >= 0)).to(dtype)


def _averaged(values: Tensor) -> Tensor:
    return (_averaging(len(values), values.dtype) @ values.flatten(1)).view(values.shape)


def _chunks(values: Tensor, past: int = 0) -> Tensor:
    """Cut [T, B, C] into [chunks * B, past + _CHUNK, C]."""
    padded = functional.pad(values, (0, 0, 0, 0, past, 0)).transpose(0, 1)
    return torch.cat([padded[:, at : at + past + _CHUNK] for at in range(0, len(values), _CHUNK)])


def _joined(chunks: Tensor, steps: int) -> Tensor:
    return chunks.unflatten(0, (steps // _CHUNK, -1)).transpose(1, 2).flatten(0, 1)


def _waves() -> Tensor:
    orders = torch.arange(1.0, _HARMONICS + 1)[:, None]
    angles = 2 * torch.pi * orders * torch.arange(hmm.PHASES) / hmm.PHASES
    return torch.cat([angles.cos() / orders.sqrt(), angles.sin() / orders.sqrt()])


def _bumps() -> Tensor:
    octaves = torch.from_numpy(hmm.TEMPOS).log2()
    apart = torch.linspace(octaves[0], octaves[-1], _BUMPS)[:, None] - octaves
    bumps = torch.exp(-0.5 * (apart / 0.06) ** 2)
    return bumps - bumps.mean(dim=1, keepdim=True)


def _combs() -> Tensor:
    """Return [multiples, ROWS, LAGS], which reads the likeness at multiples of each period."""
    periods = 60 / torch.from_numpy(hmm.TEMPOS) / hmm.STEP
    lags = torch.tensor(_MULTIPLES)[:, None, None] * periods[:, None]
    combs = (1 - (lags - torch.arange(1, LAGS + 1)).abs()).clamp(min=0)
    return combs - combs.mean(dim=1, keepdim=True)


def _with_bias(weight: Tensor, bias: Tensor) -> Floats:
    return np.asarray(torch.cat([weight.T, bias[None]]).detach().numpy())


class Stack(nn.Module):  # type: ignore[misc]
    """Inside, lags run from the longest to the shortest, as they come from the products."""

    def __init__(self, dilations: tuple[int, ...]) -> None:
        super().__init__()
        self.dilations = dilations
        self.expand = nn.ModuleList(nn.Linear(3 * CHANNELS, WIDTH) for _ in dilations)
        self.project = nn.ModuleList(nn.Linear(WIDTH, CHANNELS, bias=False) for _ in dilations)
        self.probe = nn.Linear(CHANNELS, KEY + VALUES)
        self.recall = nn.Linear(LAGS + VALUES, CHANNELS)
        self.sharpness = nn.Parameter(torch.tensor(1.0))
        self.preference = nn.Parameter(torch.zeros(LAGS))
        self.comb = nn.Parameter(torch.full([len(_MULTIPLES)], 0.1))
        self._waves, self._combs = _waves(), _combs()
        self._basis = torch.block_diag(self._waves, _bumps(), torch.eye(1 + out.BAR_CLASSES + 2))
        self.head = nn.Linear(CHANNELS, len(self._basis))
        self.head_of_knots = nn.Linear(CHANNELS, hmm.KNOTS * len(self._waves))
        self.log_gains = nn.Parameter(torch.tensor([0.15, 0.008, 0.03]).log() / 3)
        self.tempo_prior = nn.Parameter(torch.zeros(hmm.ROWS))
        for parameter in [*self.head.parameters(), *self.head_of_knots.parameters()]:
            nn.init.zeros_(parameter)

    def _repeats(self, hidden: Tensor) -> tuple[Tensor, Tensor]:
        keys, values = self.probe(hidden).split([KEY, VALUES], dim=2)
        keys = keys - _averaged(keys.contiguous())
        keys = keys * (keys.square().sum(dim=2, keepdim=True) + 1e-3).rsqrt().to(keys.dtype)
        # Reading a matrix with rows one longer than they are turns its diagonals into columns.
        pairs = _chunks(keys * float(layers.LIKENESS_GAIN)) @ _chunks(keys, LAGS).mT
        band = functional.pad(pairs.flatten(1), (0, _CHUNK)).unflatten(1, (_CHUNK, -1))[..., :LAGS]
        likeness = _averaged(_joined(band, len(hidden)))
        scores = torch.addcmul(
            (3 * self.preference).to(keys.dtype), likeness, (3 * self.sharpness).to(keys.dtype)
        )
        weights = functional.pad(_chunks(scores.softmax(dim=2)), (0, _CHUNK + 1)).flatten(1)
        recalled = weights[:, :-_CHUNK].unflatten(1, (_CHUNK, -1)) @ _chunks(values, LAGS)
        return likeness, _joined(recalled, len(hidden))

    def _guessing(self) -> Tensor:
        """Return weights on the channels, the likenesses and 1, for GUESSES and then the rest."""
        rows = self._basis.T @ torch.cat([self.head.weight, self.head.bias[:, None]], dim=1)
        comb = torch.einsum("m,mrl->rl", self.comb, self._combs)
        comb = functional.pad(comb, (0, 0, hmm.PHASES, len(rows) - hmm.PHASES - hmm.ROWS))
        return torch.cat([rows[:, :-1], comb, rows[:, -1:]], dim=1)

    def _evidence(self) -> Tensor:
        """As `_guessing`, for the product's outputs.

        Evidence is a small share of the guesses, which repeat from step to step, and a learnt
        correction. Left free, it is trained by the filter's noisy gradient alone, and drifts.
        """
        phase, tempo, music, rest = self._guessing().split([*GUESSES, out.BAR_CLASSES + 2])
        knots = torch.cat([self.head_of_knots.weight, self.head_of_knots.bias[:, None]], dim=1)
        knots = (0.03 * self._waves.T @ knots.unflatten(0, (hmm.KNOTS, -1))).flatten(0, 1)
        knots = torch.cat([knots[:, :-1], torch.zeros(len(knots), LAGS), knots[:, -1:]], dim=1)
        gains = (3 * self.log_gains).exp()
        prior = self.tempo_prior.mean() + 0.1 * self.tempo_prior[:, None]
        by_tempo = gains[1] * tempo + gains[2] * music + functional.pad(prior, (CHANNELS + LAGS, 0))
        return torch.cat([gains[0] * phase.repeat(hmm.KNOTS, 1) + knots, by_tempo, rest])

    def forward(self, hidden: Tensor, filtered: bool) -> tuple[Tensor, Tensor]:
        """Map [T, B, CHANNELS] to the same, and to the guesses, the rest and perhaps evidence."""
        for block, dilation in enumerate(self.dilations):
            if block == len(self.dilations) // 2:
                likeness, recalled = self._repeats(hidden)
                hidden = hidden + self.recall(torch.cat([likeness, recalled], dim=2))
            weights = self.expand[block].weight, self.expand[block].bias, self.project[block].weight
            rows = _Block.apply(hidden.flatten(0, 1), dilation * hidden.shape[1], *weights)
            hidden = rows.view(hidden.shape)
        with torch.autocast("cpu", enabled=False):
            head = torch.cat([self._guessing(), *[self._evidence()[: out.BAR.start]] * filtered])
        outputs = functional.linear(hidden, head[:, :CHANNELS], head[:, -1])
        return hidden, outputs + functional.linear(likeness, head[:, CHANNELS:-1].flip(1))

    def arrays(self) -> layers.Stack:
        """Return the weights as the product uses them."""
        recall = torch.cat([self.recall.weight[:, :LAGS].flip(1), self.recall.weight[:, LAGS:]], 1)
        attention = 3 * torch.stack([self.sharpness.expand(LAGS), self.preference.flip(0)])
        return layers.Stack(
            np.array(self.dilations, np.float32),
            np.stack([_with_bias(each.weight, each.bias) for each in self.expand]),
            np.stack([_with_bias(each.weight, torch.zeros(CHANNELS)) for each in self.project]),
            _with_bias(self.probe.weight, self.probe.bias),
            attention.detach().numpy(),
            _with_bias(recall, self.recall.bias),
            self._evidence().T.detach().numpy(),
        )


class Network(nn.Module):  # type: ignore[misc]
    """The live stack hears the past. The whole stack reads its channels, backwards in time."""

    def __init__(self) -> None:
        super().__init__()
        self.entry = nn.Linear(INPUTS + PARTIAL_INPUTS, CHANNELS)
        self.live, self.whole = Stack(LIVE_DILATIONS), Stack(WHOLE_DILATIONS)

    def forward(self, inputs: Tensor, clean: int, filtered: bool) -> Tensor:
        """Map [T, B, inputs] to [T, B + clean, outputs], with the whole stack's scenes last."""
        hidden, live = self.live(self.entry(inputs), filtered)
        _, whole = self.whole(hidden[:, :clean].flip(0).contiguous(), filtered)
        return torch.cat([live, whole.flip(0)], dim=1)

    def arrays(self) -> BeatNetwork:
        """Return the weights as the product uses them."""
        entry = _with_bias(self.entry.weight, self.entry.bias)
        return BeatNetwork(None, entry, self.live.arrays(), self.whole.arrays())
