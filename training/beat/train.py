"""Train the beat network on prepared banks. A stopped run resumes from its checkpoint."""

import argparse
import time
from collections import defaultdict
from pathlib import Path

import torch

from robot_dancer.beat.network_input import INPUTS, OWN_INPUTS
from robot_dancer.files.access import replacing
from robot_dancer.files.models import read_beat_network, write_model
from training.beat.batches import Scenes
from training.beat.model import CELLS, Memory, Network, losses
from training.muon import optimisers_for, set_progress

REPORT_EVERY = 200


def _carried(memory: Memory) -> Memory:
    """Start a third of the scenes in the last one's state, as after a change of song."""
    kept = (torch.rand(1, memory[0].shape[1], 1) < 0.33).float()
    return memory[0].detach().float() * kept, memory[1].detach().float() * kept


def main() -> None:
    """Train, writing the weights at every report."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("banks", type=Path, help="the folder that training.beat.prepare filled")
    parser.add_argument("--steps", type=int, default=16_000)
    parser.add_argument("--frames", type=int, default=600, help="in a scene; at most 980")
    parser.add_argument("--batch", type=int, default=32)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--float32", action="store_true", help="faster where bfloat16 is emulated")
    parser.add_argument("--start-from", type=Path, help="another run's checkpoint, for its weights")
    parser.add_argument(
        "--own-sound",
        type=int,
        metavar="MEMBER",
        help="teach a shipped member the robot's own sound",
    )
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    robot = arguments.own_sound is not None
    network, first = Network(INPUTS + OWN_INPUTS * robot), 0
    if robot:
        network.start_from(read_beat_network(), arguments.own_sound)
    optimisers = optimisers_for(network)
    if arguments.checkpoint.exists():
        first, *states = torch.load(arguments.checkpoint, weights_only=True)
        for owner, state in zip([network, *optimisers], states, strict=True):
            owner.load_state_dict(state)
    elif arguments.start_from:
        network.load_state_dict(torch.load(arguments.start_from, weights_only=True)[1])
    scenes = Scenes(arguments.banks, arguments.frames, first + arguments.frames, robot=robot)
    memory = (torch.zeros(1, arguments.batch, CELLS), torch.zeros(1, arguments.batch, CELLS))
    totals: dict[str, float] = defaultdict(float)
    started = time.monotonic()
    for step in range(first + 1, arguments.steps + 1):
        batch = scenes.batch(arguments.batch)
        with torch.autocast("cpu", torch.bfloat16, enabled=not arguments.float32):
            inputs = torch.from_numpy(batch.inputs).transpose(0, 1).contiguous()
            logits, onsets, memory = network(inputs, _carried(memory))
        parts = losses(logits, onsets, batch)
        network.zero_grad()
        torch.stack(list(parts.values())).sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in optimisers:
            set_progress(optimiser, step, arguments.steps, 0.4 if robot else 1.0)
            optimiser.step()
        for name, part in parts.items():
            totals[name] += part.item() / REPORT_EVERY
        if step % REPORT_EVERY == 0 or step == arguments.steps:
            report = " ".join(f"{name} {total:.3f}" for name, total in totals.items())
            print(f"step {step} at {time.monotonic() - started:.0f} s: {report}", flush=True)
            totals.clear()
            with replacing(arguments.checkpoint) as scratch:
                torch.save(
                    [step, *(owner.state_dict() for owner in [network, *optimisers])], scratch
                )
            write_model(
                arguments.output,
                "beat network",
                {name: array[None] for name, array in network.arrays().items()},
            )


if __name__ == "__main__":
    main()
