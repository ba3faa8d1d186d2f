"""Dance every move, with its steps, in varied physics, and stop it at many instants."""

import argparse
from collections.abc import Iterator

import numpy as np

from benchmarks.performance import Figures, judge_balance, print_balance, through_the_gate
from robot_dancer.arrays import Floats
from robot_dancer.dance import Move
from robot_dancer.files import read_body, read_moves
from robot_dancer.safety.recovery import Recovery
from robot_dancer.safety.rules import Rules
from tests.support.dancing import set_list
from tests.support.physics import Physics

_MOVES_IN_A_RUN = 6
_STOP_EVERY = 11
"""Ticks. It shares no factor with a beat, so that every part of a step is met."""


def _runs(moves: list[Move], rounds: int) -> Iterator[list[Move]]:
    """In round n, each move follows the one n places before it. All rounds give every change."""
    count = len(moves)
    for gap in np.random.default_rng(0).permutation(np.arange(1, count))[:rounds].tolist():
        for first in range(cycles := int(np.gcd(gap, count))):
            order = [moves[(first + n * gap) % count] for n in range(count // cycles + 1)]
            for start in range(0, len(order) - 1, _MOVES_IN_A_RUN):
                yield order[start : start + _MOVES_IN_A_RUN + 1]


def _ways_down(poses: Floats) -> list[bool]:
    recovery, rules = Recovery(read_body()), Rules(read_body(), footwork=True)
    states = (poses[tick - 1 : tick + 1] for tick in range(1, len(poses), _STOP_EVERY))
    return [
        recovery.plan(before, pose, rules.placed(pose)) is not None
        for before, pose in states
        if recovery.is_needed(before, pose)
    ]


def main() -> None:
    """Print the falls, the margins, and how often a way down was found at once."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=99, help="each has one change into each move")
    parser.add_argument(
        "--harshness", type=float, default=1, help="scales mass, slope and backlash"
    )
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    figures, rng, changes = Figures(list), np.random.default_rng(0), 0
    runs = _runs(list(read_moves().library), arguments.rounds)
    for seed, run in enumerate(runs, arguments.first_seed):
        tempo, changes = rng.uniform(70, 170), changes + len(run) - 1
        poses, objections = through_the_gate(plan for _, plan in set_list(run, tempo))
        figures["objections"].append(objections)
        figures["down"] += _ways_down(poses) if seed % 16 == 0 else []
        judge_balance(poses, Physics.drawn(seed, arguments.harshness), figures)
        if figures["fell"][-1]:
            print(
                f"Fell at {tempo:.0f} BPM, with seed {seed}:",
                *(m.name for m in run),
                sep=" | ",
                flush=True,
            )
    print(f"Changes of move: {changes}")
    print_balance(figures)
    print(
        f"A way down was found at once in {sum(figures['down'])} of {len(figures['down'])} instants"
    )


if __name__ == "__main__":
    main()
