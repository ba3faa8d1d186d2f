"""Average the weights that one run had at several steps.

Each errs in its own way on real music, and their mean does better.
"""

import argparse
from pathlib import Path

import numpy as np

from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.layers import Stack
from robot_dancer.files.models.networks import read_beat_network, write_beat_network


def _mean(stacks: list[Stack]) -> Stack:
    return Stack(*(np.mean(arrays, axis=0) for arrays in zip(*stacks, strict=True)))


def main() -> None:
    """Write the mean."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+", help="from beat.train")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    given = map(read_beat_network, arguments.models)
    networks = [each for each in given if isinstance(each, BeatNetwork)]
    if len(networks) < len(arguments.models):
        parser.error("a format-1 model has no stacks to average")
    entry = np.mean([each.entry for each in networks], axis=0)
    live, whole = _mean([each.live for each in networks]), _mean([each.whole for each in networks])
    write_beat_network(arguments.output, BeatNetwork(networks[0].recurrent, entry, live, whole))


if __name__ == "__main__":
    main()
