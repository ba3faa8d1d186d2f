"""Train the beat network. A stopped run resumes from its checkpoint."""

from pathlib import Path

import numpy as np
import torch
from torch import nn

from robot_dancer.beat.lstm_network import LstmNetwork
from robot_dancer.beat.network import BeatNetwork
from robot_dancer.files.models import read_beat_network, write_beat_network
from training.beat.batches import CLEAN, Batches
from training.beat.clips import read_clips
from training.beat.losses import losses
from training.beat.model import Network
from training.beat.recurrent import Recurrent
from training.beat.rooms import Rooms
from training.beat.scenes import Scenes
from training.fitting import Fitting, training_parser

_BANDS, _MACHINES, _RECORDINGS = 42.0, 6.0, 52.0  # each one's parts of the scenes
_MEASURED_ROOMS = 0.8  # of the rooms; the rest are invented
_COOLING = 0.62  # the last share of the steps, in which the rate falls and inputs are masked
_AVERAGED_STEPS = 100
_FILTER_EVERY = 3  # steps; the filter's gradient is costly and noisy, and only calibrates


class Averaged(nn.Module):  # type: ignore[misc]
    """A network, and the running mean of its weights, which is steadier and is what gets saved."""

    def __init__(self, inputs: int) -> None:
        super().__init__()
        self.network = Network(inputs)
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
    """Train, writing the weights at every report."""
    parser = training_parser(__doc__, steps=9200)
    parser.add_argument("--recurrent", type=Path, required=True, help="a model, for its LSTMs")
    parser.add_argument("--rooms", type=Path, nargs="+", required=True, help="impulse responses")
    parser.add_argument("--labels", type=Path, help="of the recordings, from beat.label")
    parser.add_argument("--odd-metres", type=float, default=0, help="parts to add to 100")
    parser.add_argument("--until", type=int, help="stop at this step, as for making labels")
    arguments = parser.parse_args()
    torch.manual_seed(0)
    given = read_beat_network(arguments.recurrent)
    frozen = given.recurrent if isinstance(given, BeatNetwork) else given
    recurrent = Recurrent(frozen, half=not arguments.float32)
    averaged, banks = Averaged(recurrent.width), arguments.banks
    fitting = Fitting(averaged, arguments, _COOLING)
    music = [(_BANDS, read_clips(banks / "bands")), (_MACHINES, read_clips(banks / "machines"))]
    if arguments.labels:
        music.append((_RECORDINGS, read_clips(banks / "recordings", arguments.labels)))
    if arguments.odd_metres:
        music.append((arguments.odd_metres, read_clips(banks / "odd")))
    print("clips:", *(len(clips) for _, clips in music), flush=True)
    rng = np.random.default_rng(fitting.step)
    rooms = Rooms(arguments.rooms, rng, _MEASURED_ROOMS)
    batches = Batches(
        Scenes(music, np.load(banks / "audiences.npy", "r"), rooms, rng), recurrent, rng
    )
    while fitting.step < (arguments.until or arguments.steps):
        inputs, truth = batches.draw(masked=fitting.step >= (1 - _COOLING) * arguments.steps)
        with torch.autocast("cpu", torch.bfloat16, enabled=not arguments.float32):
            outputs = averaged.network(
                inputs.float() if arguments.float32 else inputs,
                CLEAN,
                fitting.step % _FILTER_EVERY == 0,
            )
        averaged.follow()
        if fitting.learn(losses(outputs, torch.cat([truth, truth[:CLEAN]]))):
            averaged.save(arguments.output, frozen)


if __name__ == "__main__":
    main()
