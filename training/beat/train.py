"""Train the beat network. A stopped run resumes from its checkpoint."""

from pathlib import Path

import numpy as np
import torch
from torch import nn

from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.lstm_network import LstmNetwork
from robot_dancer.beat.network.network_input import INPUTS
from robot_dancer.beat.network.partials import PARTIAL_INPUTS
from robot_dancer.files.models.networks import read_beat_network, write_beat_network
from training.beat.batches import CLEAN, Batches
from training.beat.clips import read_clips
from training.beat.losses import losses
from training.beat.model import Network
from training.beat.recurrent import Recurrent
from training.beat.rooms import Rooms
from training.beat.scenes import Scenes
from training.fitting import Fitting, has_bfloat16, training_parser

# Each one's share of the scenes. More odd metres would unsettle music in four.
_SHARES = {"bands": 0.36, "machines": 0.05, "odd": 0.015, "recordings": 0.575}
_MEASURED_ROOMS = 0.8  # of the rooms; the rest are invented
_COOLING = 0.75  # the last share of the steps, in which the rate falls
_RATE = 2e-3
_AVERAGED_STEPS = 100
_FILTER_EVERY = 4  # steps; the filter's gradient is costly and noisy, and only calibrates


class Averaged(nn.Module):  # type: ignore[misc]
    """A network, and the running mean of its weights, which is steadier and is what gets saved."""

    def __init__(self, start: BeatNetwork) -> None:
        super().__init__()
        self.network = Network(INPUTS + start.recurrent.cells + PARTIAL_INPUTS)
        self.network.load(start)
        self.mean = nn.Buffer(nn.utils.parameters_to_vector(self.network.parameters()).detach())

    def follow(self) -> None:
        """Take the latest weights into the mean."""
        latest = nn.utils.parameters_to_vector(self.network.parameters()).detach()
        self.mean.lerp_(latest, 1 / _AVERAGED_STEPS)

    def save(self, path: Path, recurrent: LstmNetwork) -> None:
        """Write the mean as a model file."""
        network = Network(self.network.entry.in_features)
        nn.utils.vector_to_parameters(self.mean, network.parameters())
        write_beat_network(path, BeatNetwork(recurrent, *network.arrays()))


def main() -> None:
    """Train, and at every report write the weights into the output folder as STEP.npz."""
    parser = training_parser(__doc__, steps=12_000)
    parser.add_argument("--start", type=Path, required=True, help="a model of format 2 or 3")
    parser.add_argument("--rooms", type=Path, nargs="+", required=True, help="impulse responses")
    arguments = parser.parse_args()
    if not isinstance(start := read_beat_network(arguments.start), BeatNetwork):
        parser.error("a format-1 model has no stacks to start from")
    torch.manual_seed(0)
    half = has_bfloat16() and not arguments.float32
    recurrent, averaged = Recurrent(start.recurrent, half=half), Averaged(start)
    fitting, banks = Fitting(averaged, arguments, _COOLING, _RATE), arguments.banks
    music = [(share, read_clips(banks / name)) for name, share in _SHARES.items()]
    print("clips:", *(len(clips) for _, clips in music), flush=True)
    rng = np.random.default_rng(fitting.step)
    rooms = Rooms(arguments.rooms, rng, _MEASURED_ROOMS)
    batches = Batches(
        Scenes(music, np.load(banks / "audiences.npy", "r"), rooms, rng), recurrent, rng
    )
    while fitting.step < arguments.steps:
        inputs, truth = batches.draw()
        with torch.autocast("cpu", torch.bfloat16, enabled=half):
            filtered = fitting.step % _FILTER_EVERY == 0
            outputs = averaged.network(inputs if half else inputs.float(), CLEAN, filtered)
        averaged.follow()
        if fitting.learn(losses(outputs, torch.cat([truth, truth[:CLEAN]]))):
            averaged.save(arguments.output / f"{fitting.step}.npz", start.recurrent)


if __name__ == "__main__":
    main()
