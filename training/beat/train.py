"""Train the beat network from random weights. A stopped run resumes from its checkpoint."""

from pathlib import Path

import numpy as np
import torch
from torch import nn

from robot_dancer.files.models.networks import write_beat_network
from training.beat.batches import CLEAN, Batches
from training.beat.clips import Clip, read_clips
from training.beat.losses import losses
from training.beat.model import Network
from training.beat.rooms import Rooms
from training.beat.scenes import Scenes
from training.beat.trust import with_fitted_trust
from training.fitting import Fitting, has_bfloat16, training_parser

# Each one's share of the scenes. More odd metres would unsettle music in four.
SHARES = {"bands": 0.25, "machines": 0.17, "odd": 0.05, "recordings": 0.53}
_HELD_OUT_EVERY = 16  # sound files are not learnt from; the trust is fitted on such recordings
_MEASURED_ROOMS = 0.8  # of the rooms; the rest are invented
# The mean over the whole run does better on unfamiliar music than any one stretch of it. It needs
# weights that keep moving, so the rate falls only at the very end.
_RATE, _COOLING = 2e-3, 0.05
_FILTER_EVERY = 4  # steps; the filter's gradient is costly and noisy, and only calibrates


class Averaged(nn.Module):  # type: ignore[misc]
    """A network, and the running mean of its weights, which is steadier and is what gets saved."""

    def __init__(self) -> None:
        super().__init__()
        self.network = Network()
        self.mean = nn.Buffer(nn.utils.parameters_to_vector(self.network.parameters()).detach())

    def follow(self, step: int) -> None:
        """Take the latest weights into the mean, in which each counts as its step squared."""
        latest = nn.utils.parameters_to_vector(self.network.parameters()).detach()
        self.mean.lerp_(latest, 3 / (step + 3))

    def mean_network(self) -> Network:
        """Return a network with the mean weights."""
        network = Network()
        nn.utils.vector_to_parameters(self.mean.clone(), network.parameters())
        return network


def split(clips: list[Clip], *, held_out: bool) -> list[Clip]:
    """Return the clips to learn from, or the others. No sound file is in both."""
    others = set(sorted({clip.path for clip in clips})[::_HELD_OUT_EVERY])
    return [clip for clip in clips if (clip.path in others) == held_out]


def _batches(banks: Path, rooms: list[Path], seed: int, *, held_out: bool) -> Batches:
    music = [
        (share, split(read_clips(banks / name), held_out=held_out))
        for name, share in ({"recordings": 1.0} if held_out else SHARES).items()
    ]
    print("held-out clips:" if held_out else "clips:", *(len(c) for _, c in music), flush=True)
    rng, noises = np.random.default_rng(seed), np.load(banks / "audiences.npy", "r")
    return Batches(Scenes(music, noises, Rooms(rooms, rng, _MEASURED_ROOMS), rng), rng)


def main() -> None:
    """Train until the checkpoint has so many steps, fit the trust, and write the model file."""
    parser = training_parser(__doc__, steps=30_000)
    parser.add_argument("--rooms", type=Path, nargs="+", required=True, help="impulse responses")
    parser.add_argument("--trust-steps", type=int, default=200)
    arguments = parser.parse_args()
    torch.manual_seed(0)
    half, averaged = has_bfloat16() and not arguments.float32, Averaged()
    fitting = Fitting(averaged, arguments, _COOLING, _RATE)
    if fitting.step < arguments.steps:
        batches = _batches(arguments.banks, arguments.rooms, fitting.step, held_out=False)
    while fitting.step < arguments.steps:
        inputs, truth = batches.draw()
        with torch.autocast("cpu", torch.bfloat16, enabled=half):
            filtered = fitting.step % _FILTER_EVERY == 0
            outputs = averaged.network(inputs if half else inputs.float(), CLEAN, filtered)
        averaged.follow(fitting.step)
        fitting.learn(losses(outputs, torch.cat([truth, truth[:CLEAN]])))
    batches = _batches(arguments.banks, arguments.rooms, 0, held_out=True)
    network = with_fitted_trust(averaged.mean_network(), batches, arguments.trust_steps)
    write_beat_network(arguments.output, network)


if __name__ == "__main__":
    main()
