"""Make the bank of noise that the pitch and chord networks are trained in."""

import argparse
from pathlib import Path

import numpy as np
from rich.progress import track

from robot_dancer.arrays import Floats, Ints
from training.beat.noises import LENGTH, Noises
from training.beat.rooms import Rooms, read_mono

STORED_LEVEL = 2000.0
"""The RMS of stored sound, which leaves 24 dB for peaks."""


def stored(samples: Floats, length: int) -> Ints:
    """Return exactly `length` samples, as 16-bit integers at STORED_LEVEL."""
    samples = samples[:length] * (STORED_LEVEL / (samples.std() + 1e-9))
    return np.pad(samples.clip(-32767, 32767).astype(np.int16), (0, length - len(samples)))


def main() -> None:
    """Write NAME.sounds.npy."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--noises", type=int, required=True, help="make this many")
    for name in ("rooms", "crowds", "voices"):
        parser.add_argument(f"--{name}", type=Path, nargs="*", default=[], help="sound files")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="NAME")
    arguments = parser.parse_args()
    rng = np.random.default_rng(arguments.seed)
    crowds, voices = (
        [read_mono(path) for path in paths] for paths in (arguments.crowds, arguments.voices)
    )
    noises = Noises(crowds, voices, Rooms(arguments.rooms, rng), rng)
    bank = [stored(noises.draw(), LENGTH) for _ in track(range(arguments.noises), "Noises")]
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    np.save(f"{arguments.output}.sounds.npy", np.array(bank))


if __name__ == "__main__":
    main()
