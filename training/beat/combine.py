"""Put several trained beat networks in one model file, whose outputs are averaged."""

import argparse
from pathlib import Path

import numpy as np

from robot_dancer.beat.network import BeatNetwork
from robot_dancer.files.models import read_beat_network, write_model


def main() -> None:
    """Write the combined file."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("members", type=Path, nargs="+")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    layers = zip(*map(read_beat_network, arguments.members), strict=True)
    arrays = (np.concatenate(layer).astype(np.float16) for layer in layers)
    write_model(
        arguments.output, "beat network", dict(zip(BeatNetwork._fields, arrays, strict=True))
    )


if __name__ == "__main__":
    main()
