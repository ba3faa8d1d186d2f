"""Optimisers and their schedule. On small networks Muon needs far fewer steps than Adam."""

import re

import torch
from torch.optim import Optimizer

_RATE = 3e-3
_WARM_UP = 100


def optimisers_for(network: torch.nn.Module) -> list[Optimizer]:
    """Give the hidden matrices to Muon, and the rest to AdamW."""
    hidden: list[torch.Tensor] = []
    rest: list[torch.Tensor] = []
    for name, weights in network.named_parameters():
        is_hidden = weights.ndim == 2 and not re.search(r"\b(head|onset|plain)", name)
        (hidden if is_hidden else rest).append(weights)
    return [
        torch.optim.Muon(hidden, lr=_RATE, weight_decay=0.03, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(rest, lr=_RATE, weight_decay=0.0),
    ]


def set_progress(optimiser: Optimizer, step: int, steps: int, cooling: float) -> None:
    """Warm up, hold, then cool to nothing over the last share `cooling` of the steps."""
    for group in optimiser.param_groups:
        group["lr"] = _RATE * min(1, step / _WARM_UP, (steps - step + 1) / (cooling * steps))
