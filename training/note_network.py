"""The network of robot_dancer.audio.note_network in PyTorch, and the loop that trains it."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.note_network import OFFSETS, TAPS
from robot_dancer.audio.note_spectra import STEPS
from robot_dancer.audio.scale import LOWEST
from robot_dancer.files.models.networks import write_model
from training.fitting import Fitting, training_parser

Losses = Callable[[Tensor, Tensor], dict[str, Tensor]]
Batches = Callable[[np.random.Generator], tuple[Floats, Floats]]


def _weights(*shape: int, gain: float = 1.0) -> nn.Parameter:
    return nn.Parameter(torch.randn(*shape) * gain / shape[-1] ** 0.5)


class _Join(torch.autograd.Function):  # type: ignore[misc]
    """Stack the present, the past, the other rows and a one. Autograd's own way copies more."""

    @staticmethod
    def forward(context: Any, now: Tensor, across: Tensor, back: int) -> Tensor:
        channels, (mixed, rows, _) = len(now), across.shape
        joined = now.new_empty(2 * channels + mixed + 1, now.shape[1])
        joined[:channels], joined[-1] = now, 1
        joined[channels : 2 * channels, :back] = 0
        joined[channels : 2 * channels, back:] = now[:, :-back]
        some = now[:mixed].view(mixed, -1, rows)
        torch.bmm(some, across, out=joined[2 * channels : -1].view_as(some))
        context.save_for_backward(some, across)
        context.sizes = channels, back
        return joined

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, Tensor, None]:
        (some, across), (channels, back) = context.saved_tensors, context.sizes
        now, others = gradient[:channels], gradient[2 * channels : -1].view_as(some)
        now[:, :-back] += gradient[channels : 2 * channels, back:]
        now[: len(some)] += torch.bmm(others, across.mT).flatten(1)
        return now, torch.bmm(some.mT, others), None


class Network(nn.Module):  # type: ignore[misc]
    """With fewer `rows` than keys, octaves are folded into channels after the first layer."""

    def __init__(
        self, keys: Ints, *, rows: int, channels: int, mixed: int, blocks: int, outputs: int
    ) -> None:
        super().__init__()
        self._keys, self._rows, self._mixed = len(keys), rows, mixed
        self._first_bin = 1 + STEPS * int(keys[0] - LOWEST)
        first, folded = channels * rows // len(keys), rows < len(keys)
        self.entry = _weights(first, TAPS, gain=3)
        # Pitch classes must stay alike, so a folded network knows only the octave.
        self.plain_register = nn.Parameter(torch.zeros(first, len(keys) // 12 if folded else 9))
        distance = torch.arange(rows)[:, None] - torch.arange(rows)
        self._distance = distance % 12 if folded else distance + rows - 1
        self.across = _weights(blocks, mixed, int(self._distance.max()) + 1, gain=0.5)
        self.inner = nn.ParameterList(
            _weights(channels, 2 * channels + mixed) for _ in range(blocks)
        )
        self.plain_bias = nn.Parameter(torch.zeros(blocks, channels, 1))
        self.outer = nn.ParameterList(_weights(channels, channels, gain=0.3) for _ in range(blocks))
        self.head = _weights(outputs, channels, gain=0.1)
        self.head_bias = nn.Parameter(torch.full((outputs, 1), -3.0))

    def _register(self) -> Tensor:
        mode = "nearest" if self._rows < self._keys else "linear"
        return functional.interpolate(self.plain_register[None], self._keys, mode=mode)[0]

    def _taps(self, views: Tensor) -> Tensor:
        """Gather [TAPS, T, B, keys] from spectra [T, B, VIEWS, BINS]."""
        margin = 40 * STEPS
        padded = functional.pad(views, (margin, margin)).unflatten(3, (-1, STEPS))
        by_step = padded.permute(2, 4, 0, 1, 3).contiguous()
        starts = [divmod(margin + self._first_bin + int(offset), STEPS) for offset in OFFSETS]
        return torch.stack(
            [view[step, ..., key : key + self._keys] for view in by_step for key, step in starts]
        )

    def forward(self, views: Tensor) -> Tensor:
        """Map spectra to logits [outputs, T, B, rows], computing in the spectra's type."""
        kind, (frames, batch), rows = views.dtype, views.shape[:2], self._rows
        started = self.entry.to(kind) @ self._taps(views).flatten(1)
        now = (started.unflatten(1, (-1, self._keys)) + self._register().to(kind)[:, None]).relu_()
        now = now.unflatten(2, (-1, rows)).transpose(1, 2).reshape(-1, frames * batch * rows)
        across = self.across[:, :, self._distance].to(kind)
        for block, (inner, outer) in enumerate(zip(self.inner, self.outer, strict=True)):
            joined = _Join.apply(now, across[block], min(2**block, frames) * batch * rows)
            weights = torch.cat([inner, self.plain_bias[block]], dim=1).to(kind)
            now = torch.addmm(now, outer.to(kind), (weights @ joined).relu_())
        return ((self.head.to(kind) @ now).float() + self.head_bias).view(-1, frames, batch, rows)

    def arrays(self) -> dict[str, Floats]:
        """Return the weights as the product stores them."""
        weights = {
            "entry": self.entry,
            "register": self._register(),
            "across": self.across[:, :, self._distance],
            "inner": torch.cat([torch.stack(list(self.inner)), self.plain_bias], dim=2),
            "outer": torch.stack(list(self.outer)),
            "head": torch.cat([self.head, self.head_bias], dim=1),
        }
        return {name: array.detach().numpy().astype(np.float16) for name, array in weights.items()}


def training_arguments(description: str | None, steps: int) -> argparse.Namespace:
    """Read the options that both trainings share."""
    parser = training_parser(description, steps)
    parser.add_argument("--rooms", type=Path, nargs="*", default=[], help="impulse responses")
    return parser.parse_args()


def train(
    network: Network, batches: Batches, losses: Losses, kind: str, arguments: argparse.Namespace
) -> None:
    """Train on (spectra, truth) batches, writing the model at every checkpoint."""
    fitting = Fitting(network, arguments)
    rng = np.random.default_rng([fitting.step, arguments.steps])
    precision = torch.float32 if arguments.float32 else torch.bfloat16
    while fitting.step < arguments.steps:
        views, truth = map(torch.from_numpy, batches(rng))
        if fitting.learn(losses(network(views.to(precision)), truth)):
            write_model(arguments.output, kind, network.arrays())
