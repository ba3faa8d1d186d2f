"""The product's hidden Markov model as a PyTorch function, with its gradient written by hand."""

from typing import Any

import numpy as np
import torch
from torch import Tensor

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.network import hmm
from robot_dancer.beat.network.hmm import JUMP, KNOT_BELOW, KNOT_SHARE, PHASES, ROWS, SWITCH, spread
from robot_dancer.jit import vector_kernel

_priors: dict[tuple[int, ...], Floats] = {}  # kept, as fresh pages cost more than the filter


@vector_kernel
def _backward(
    likelihoods: tuple[Floats, Floats],
    moves: Ints,
    priors: Floats,
    results: tuple[Floats, Floats, Floats],
    slopes: tuple[Floats, Floats],
) -> tuple[Floats, Floats]:
    """Turn the loss's slopes by the phase and tempo chances into slopes by the likelihoods."""
    (by_phase, by_tempo), (phases, tempos, totals) = likelihoods, results
    to_phase, to_tempo = np.zeros_like(by_phase), np.empty_like(by_tempo)
    later, now = np.zeros(ROWS * PHASES, np.float32), np.empty(ROWS * PHASES, np.float32)
    later_none = 0.0
    width = np.uint64(len(now) // ROWS)
    for step in range(len(by_phase) - 1, -1, -1):
        prior, knots, to_knots, slope = (
            priors[step],
            by_phase[step],
            to_phase[step],
            slopes[0][step],
        )
        mean = np.sum(slope * phases[step]) + np.sum(slopes[1][step] * tempos[step])
        scale, everywhere = np.float32(1 / totals[step]), 0.0
        for row in range(ROWS):
            start, knot = np.uint64(row) * width, np.uint64(KNOT_BELOW[row]) * width
            upper, factor = KNOT_SHARE[row], by_tempo[step, row] * scale
            lower, offset = np.float32(1) - upper, np.float32(slopes[1][step, row] - mean)
            mass = total = np.float32(0)
            for phase in range(width):
                pull = (later[start + phase] + slope[phase] + offset) * factor
                value = pull * (lower * knots[knot + phase] + upper * knots[knot + width + phase])
                now[start + phase] = value
                pull *= prior[start + phase]
                to_knots[knot + phase] += lower * pull
                to_knots[knot + width + phase] += upper * pull
                mass += value * prior[start + phase]
                total += value
            to_tempo[step, row] = mass / by_tempo[step, row]
            everywhere += float(total) / (ROWS * PHASES)
        none = float((later_none - mean) * scale)
        spread(now, -moves[step], float(JUMP * everywhere + SWITCH * none), True, later)
        later_none = float(SWITCH * everywhere + (1 - SWITCH) * none)
    return to_phase, to_tempo


class Filtered(torch.autograd.Function):  # type: ignore[misc]
    """Maps likelihoods [B, T, ...] to the chances of each phase and of each tempo."""

    @staticmethod
    def forward(context: Any, by_phase: Tensor, by_tempo: Tensor) -> tuple[Tensor, Tensor]:
        """Filter each scene. `backward` must run before the next call with the same shape."""
        given = by_phase.detach().numpy(), by_tempo.detach().numpy()
        shape, moves = (*by_phase.shape[:2], ROWS * PHASES), hmm.advances(0, by_phase.shape[1])
        priors = _priors.setdefault(shape, np.empty(shape, np.float32))
        context.scenes = [
            (
                (phase, tempo),
                moves,
                kept,
                hmm.forward(phase, tempo, moves, hmm.first_belief(), kept),
            )
            for phase, tempo, kept in zip(*given, priors, strict=True)
        ]
        phases, tempos, _ = zip(*(scene[3] for scene in context.scenes), strict=True)
        return torch.from_numpy(np.stack(phases)), torch.from_numpy(np.stack(tempos))

    @staticmethod
    def backward(context: Any, *slopes: Tensor) -> tuple[Tensor, ...]:
        """Return the slopes by both likelihoods."""
        given = zip(*(slope.contiguous().numpy() for slope in slopes), strict=True)
        found = [
            _backward(likelihoods, moves, priors, results, slope)
            for (likelihoods, moves, priors, results), slope in zip(
                context.scenes, given, strict=True
            )
        ]
        return tuple(torch.from_numpy(np.stack(each)) for each in zip(*found, strict=True))
