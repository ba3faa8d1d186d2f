"""Optimisers and their schedule. On small networks Muon needs far fewer steps than Adam."""

import re

import torch
from torch.optim import Optimizer

RATE = 3e-3
_WARM_UP = 100
_MOMENTUM, _DECAY = 0.95, 0.03


def _orthogonalised(update: torch.Tensor) -> torch.Tensor:
    """Bring the singular values near 1 by five Newton-Schulz steps."""
    if len(update) > update.shape[1]:
        return _orthogonalised(update.T).T
    update = update / (update.norm() + 1e-7)
    for _ in range(5):
        gram = update @ update.T
        polynomial = torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315)
        update = torch.addmm(update, polynomial, update, beta=3.4445)
    return update


class Muon(Optimizer):  # type: ignore[misc]
    """As `torch.optim.Muon`, which insists on bfloat16: 12 times slower where that is emulated."""

    def __init__(self, matrices: list[torch.Tensor]) -> None:
        super().__init__(matrices, {"lr": RATE})

    def step(self, _: object = None) -> None:
        """Move each matrix as far as AdamW typically would, with Nesterov's momentum."""
        (group,) = self.param_groups
        for weights in (each for each in group["params"] if each.grad is not None):
            mean = self.state[weights].setdefault("momentum_buffer", torch.zeros_like(weights))
            update = weights.grad.lerp(mean.lerp_(weights.grad, 1 - _MOMENTUM), _MOMENTUM)
            size = group["lr"] * 0.2 * max(weights.shape) ** 0.5
            weights.data.mul_(1 - group["lr"] * _DECAY).sub_(_orthogonalised(update), alpha=size)


def optimisers_for(network: torch.nn.Module) -> list[Optimizer]:
    """Give the hidden matrices to Muon, and the rest to AdamW."""
    hidden: list[torch.Tensor] = []
    rest: list[torch.Tensor] = []
    for name, weights in network.named_parameters():
        is_hidden = weights.ndim == 2 and not re.search(r"\b(head|onset|plain)", name)
        (hidden if is_hidden else rest).append(weights)
    return [Muon(hidden), torch.optim.AdamW(rest, lr=RATE, weight_decay=0.0)]


def set_progress(optimiser: Optimizer, step: int, steps: int, cooling: float, rate: float) -> None:
    """Warm up, hold, then cool to nothing over the last share `cooling` of the steps."""
    for group in optimiser.param_groups:
        group["lr"] = rate * min(1, step / _WARM_UP, (steps - step + 1) / (cooling * steps))
