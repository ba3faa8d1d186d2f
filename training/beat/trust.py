"""Fit how far the Markov model may trust a network, on music that the network has not learnt.

A network is too sure of music unlike its own lessons. The result goes into its last layer.
"""

import numpy as np
import torch
from torch import Tensor, nn

from robot_dancer.beat.network import hmm
from robot_dancer.beat.network import network_output as out
from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.layers import Stack
from training.beat.batches import Batches
from training.beat.losses import filtered_losses
from training.beat.model import Network

_EVIDENCE = out.BY_TEMPO.stop  # columns
_RATE = 0.03
_BIAS_UNIT = 0.02  # log likelihood at each step, which the filter sums over many steps
# Of two readings that fit alike, listeners tap the one nearer 120 BPM (Moelants 2002). This is not
# fitted, since the music of games is faster than most, and doubled half the songs in a crowd.
_PREFERENCE = -0.015 * torch.log2(torch.from_numpy(hmm.TEMPOS) / 120) ** 2


class Trust(nn.Module):  # type: ignore[misc]
    """A gain each for the evidence of phase, of tempo and of music, and a bias toward music."""

    def __init__(self) -> None:
        super().__init__()
        self.log_gains, self.bias = nn.Parameter(torch.zeros(3)), nn.Parameter(torch.zeros(()))

    def forward(self, evidence: Tensor, one: Tensor | float = 1.0) -> Tensor:
        """Weigh evidence [..., _EVIDENCE]. The bias and the preference are added `one` times."""
        gains, by_tempo = self.log_gains.exp(), evidence[..., out.BY_TEMPO]
        music = by_tempo.mean(dim=-1, keepdim=True)
        prior = _BIAS_UNIT * self.bias + _PREFERENCE
        by_tempo = gains[1] * (by_tempo - music) + gains[2] * music + one * prior
        return torch.cat([gains[0] * evidence[..., out.BY_PHASE], by_tempo], dim=-1)

    def folded_into(self, stack: Stack) -> Stack:
        """Return a stack whose evidence is already weighed."""
        head, is_bias = torch.tensor(stack.head), torch.eye(len(stack.head))[:, -1:]
        weighed = self(head[:, :_EVIDENCE], is_bias).detach().numpy()
        return stack._replace(head=np.hstack([weighed, stack.head[:, _EVIDENCE:]]))


def with_fitted_trust(network: Network, batches: Batches, steps: int) -> BeatNetwork:
    """Fit the trust in the live stack, whose evidence both methods use."""
    trust = Trust()
    optimiser = torch.optim.Adam(trust.parameters())
    for step in range(steps):
        inputs, truth = batches.draw()
        with torch.no_grad():
            _, outputs = network.live(network.entry(inputs.float()), True)
        evidence = trust(outputs[..., -_EVIDENCE:].transpose(0, 1)).contiguous()
        optimiser.zero_grad()
        torch.stack(list(filtered_losses(evidence, truth).values())).sum().backward()
        optimiser.param_groups[0]["lr"] = _RATE * (1 - step / steps)
        optimiser.step()
    gains = (f"{gain:.2f}" for gain in trust.log_gains.exp().tolist())
    print("trust in phase, tempo and music:", *gains, f"and a bias of {trust.bias.item():.2f}")
    fitted = network.arrays()
    return fitted._replace(live=trust.folded_into(fitted.live))
