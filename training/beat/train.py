"""Train the beat network on prepared banks. A stopped run resumes from its checkpoint."""

import torch

from robot_dancer.beat.network_input import INPUTS, OWN_INPUTS
from robot_dancer.files.models import read_beat_network, write_model
from training.beat.batches import Scenes
from training.beat.model import CELLS, Memory, Network, losses
from training.fitting import Fitting, training_parser


def _carried(memory: Memory) -> Memory:
    """Start a third of the scenes in the last one's state, as after a change of song."""
    kept = (torch.rand(1, memory[0].shape[1], 1) < 0.33).float()
    return memory[0].detach().float() * kept, memory[1].detach().float() * kept


def main() -> None:
    """Train, writing the weights at every report."""
    parser = training_parser(__doc__, steps=16_000)
    parser.add_argument("--frames", type=int, default=600, help="in a scene; at most 980")
    parser.add_argument("--batch", type=int, default=32)
    parser.add_argument(
        "--own-sound", type=int, metavar="MEMBER", help="teach a shipped one the robot's own sound"
    )
    arguments = parser.parse_args()
    torch.manual_seed(0)
    robot = arguments.own_sound is not None
    network = Network(INPUTS + OWN_INPUTS * robot)
    if robot:
        network.start_from(read_beat_network(), arguments.own_sound)
    fitting = Fitting(network, arguments, share=0.4 if robot else 1)
    scenes = Scenes(arguments.banks, arguments.frames, fitting.step + arguments.frames, robot=robot)
    memory = (torch.zeros(1, arguments.batch, CELLS), torch.zeros(1, arguments.batch, CELLS))
    while fitting.step < arguments.steps:
        batch = scenes.batch(arguments.batch)
        with torch.autocast("cpu", torch.bfloat16, enabled=not arguments.float32):
            inputs = torch.from_numpy(batch.inputs).transpose(0, 1).contiguous()
            logits, onsets, memory = network(inputs, _carried(memory))
        if fitting.learn(losses(logits, onsets, batch)):
            arrays = {name: array[None] for name, array in network.arrays().items()}
            write_model(arguments.output, "beat network", arrays)


if __name__ == "__main__":
    main()
