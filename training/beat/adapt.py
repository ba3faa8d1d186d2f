"""Teach a beat network to give, for impaired sound, what the shipped one gives for the whole.

A network that takes the robot's own inputs hears a robot; any other hears low sample rates.
"""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from robot_dancer.arrays import Floats
from robot_dancer.beat import network_output as out
from robot_dancer.beat.network import BeatNetwork
from robot_dancer.beat.network_input import INPUTS
from robot_dancer.files.models import read_beat_network, write_model
from training.beat.batches import Scenes
from training.beat.model import Network
from training.fitting import Fitting, training_parser

FRAMES, BATCH = 750, 16


class Ensemble(nn.Module):  # type: ignore[misc]
    """Members whose logits are averaged, as in the product."""

    def __init__(self, shipped: BeatNetwork) -> None:
        super().__init__()
        self.members = nn.ModuleList(Network(entry.shape[1] - 1) for entry in shipped.entry)
        for index, member in enumerate(self.members):
            member.start_from(shipped, index)

    def forward(self, inputs: Floats) -> Tensor:
        """Map [B, T, inputs] to logits [T, B, OUTPUTS + 1], the onset's last."""
        frames = torch.from_numpy(inputs).transpose(0, 1).contiguous()
        votes = (member(frames) for member in self.members)
        return torch.stack([torch.cat([each[0], each[1][..., None]], 2) for each in votes]).mean(0)

    def arrays(self) -> dict[str, Floats]:
        """Return the weights as the product stores them."""
        members = [member.arrays() for member in self.members]
        return {name: np.stack([member[name] for member in members]) for name in members[0]}


def divergences(logits: Tensor, taught: Tensor) -> dict[str, Tensor]:
    """Return each output's Kullback-Leibler divergence from the teacher's, already weighted."""

    def among(columns: slice | list[int]) -> Tensor:
        given, wanted = (each[..., columns] for each in (logits, taught))
        if isinstance(columns, list):  # one logit, against its absence
            given, wanted = functional.pad(given, (0, 1)), functional.pad(wanted, (0, 1))
        given, wanted = given.log_softmax(dim=2), wanted.log_softmax(dim=2)
        return (wanted.exp() * (wanted - given)).sum(dim=2).mean()

    return {
        "beats": among([out.BEAT]) + among([out.DOWNBEAT]) + 3 * among([-1]),
        "music": 1.5 * among([out.MUSIC]),
        "phase": among(out.PHASE),
        "tempo": 0.4 * among(out.TEMPO),
        "bar": 0.3 * among(out.BAR),
    }


def main() -> None:
    """Train, writing the weights at every report."""
    parser = training_parser(__doc__, steps=2000)
    parser.add_argument("--pupil", type=Path, help="the model to start from; else the shipped one")
    arguments = parser.parse_args()
    torch.manual_seed(0)
    start = read_beat_network(arguments.pupil)
    teacher, pupil = Ensemble(read_beat_network()), Ensemble(start)
    robot = start.entry.shape[2] > INPUTS + 1
    fitting = Fitting(pupil, arguments, share=0.2 if robot else 0.1)
    scenes = Scenes(arguments.banks, FRAMES, fitting.step, robot=robot, narrow=not robot)
    while fitting.step < arguments.steps:
        batch = scenes.batch(BATCH)
        with torch.autocast("cpu", torch.bfloat16, enabled=not arguments.float32):
            with torch.no_grad():
                taught = teacher(batch.unimpaired)
            logits = pupil(batch.inputs)
        if fitting.learn(divergences(logits, taught)):
            write_model(arguments.output, "beat network", pupil.arrays())


if __name__ == "__main__":
    main()
