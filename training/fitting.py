"""What every network's training shares: its options, steps, reports and checkpoints."""

import argparse
import time
from collections import defaultdict
from pathlib import Path

import torch

from robot_dancer.files.access import replacing
from training.muon import RATE, optimisers_for, set_progress

REPORT_EVERY = 250


def has_bfloat16() -> bool:
    """Tell whether the processor has bfloat16 products; emulated, they are slower than float32."""
    flags = Path("/proc/cpuinfo")
    return flags.exists() and "bf16" in flags.read_text()


def training_parser(description: str | None, steps: int) -> argparse.ArgumentParser:
    """Return a parser with the shared options."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("banks", type=Path, help="the folder of prepared sound")
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--float32", action="store_true", help="faster where bfloat16 is emulated")
    parser.add_argument("--start-from", type=Path, help="another run's checkpoint, for its weights")
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True)
    return parser


class Fitting:
    """One run, which resumes from its checkpoint. It cools over the share `cooling` of its steps.

    Attributes:
        step: How many steps have been taken.
    """

    def __init__(
        self,
        network: torch.nn.Module,
        arguments: argparse.Namespace,
        cooling: float = 0.75,
        rate: float = RATE,
    ) -> None:
        torch.set_num_threads(arguments.threads)
        torch.set_flush_denormal(True)
        self._network, self._arguments, self._cooling = network, arguments, cooling
        self._optimisers, self._rate, self.step = optimisers_for(network), rate, 0
        self._losses: dict[str, list[float]] = defaultdict(list)
        self._started = time.monotonic()
        if arguments.checkpoint.exists():
            self.step, *states = torch.load(arguments.checkpoint, weights_only=True)
            for owner, state in zip([network, *self._optimisers], states, strict=True):
                owner.load_state_dict(state)
        elif arguments.start_from:
            network.load_state_dict(torch.load(arguments.start_from, weights_only=True)[1])

    def learn(self, losses: dict[str, torch.Tensor]) -> bool:
        """Take one step down the sum of the losses; tell whether a checkpoint was written."""
        self.step += 1
        self._network.zero_grad()
        torch.stack(list(losses.values())).sum().backward()
        torch.nn.utils.clip_grad_norm_(self._network.parameters(), 1.0)
        for optimiser in self._optimisers:
            set_progress(optimiser, self.step, self._arguments.steps, self._cooling, self._rate)
            optimiser.step()
        for name, loss in losses.items():
            self._losses[name].append(loss.item())
        if self.step % REPORT_EVERY and self.step < self._arguments.steps:
            return False
        means = (f"{name} {sum(each) / len(each):.3f}" for name, each in self._losses.items())
        print(f"step {self.step} at {time.monotonic() - self._started:.0f} s:", *means, flush=True)
        self._losses.clear()
        with replacing(self._arguments.checkpoint) as scratch:
            states = [owner.state_dict() for owner in [self._network, *self._optimisers]]
            torch.save([self.step, *states], scratch)
        return True
