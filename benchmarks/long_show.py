"""Run the graph as separate processes, in real time, through songs and silences."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.synthetic.song import PROGRESSION, RATE, make_song
from robot_dancer_nodes.commands.environment import prepare_ros


def _programme() -> Iterator[tuple[Floats, Floats]]:
    """Yield the same six songs again and again, so that the start and the end compare."""
    rng = np.random.default_rng(0)
    songs = [
        make_song(tempo, list(rng.choice(PROGRESSION, 4)) * 5)
        for tempo in (96, 128, 108, 140, 84, 118)
    ]
    while True:
        for song in songs:
            yield song.samples, song.beats
            yield np.zeros(int(rng.uniform(3, 14) * RATE), np.float32), np.zeros(0)


def main() -> None:
    """Print the timing of key poses and each node's memory, every five minutes."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=60)
    arguments = parser.parse_args()
    prepare_ros()
    from tests.support.show import Show

    with tempfile.TemporaryDirectory() as folder, Show(Path(folder)) as show:
        show.play(_programme())
        for minute in range(5, arguments.minutes + 1, 5):
            start = show.now()
            for _ in range(10):
                show.pause(30)
            errors, sizes = show.key_errors(start, show.now() - 1)[1], show.megabytes()
            print(
                f"{minute} min: key poses on {np.mean(errors < 0.07):.0%} of the beats, "
                f"median {1000 * np.median(errors):.0f} ms off; {show.safety(start)}; "
                f"{sum(sizes.values()):.0f} MB:",
                *(f"{name} {size:.0f}" for name, size in sizes.items()),
                flush=True,
            )
            show.states.clear()


if __name__ == "__main__":
    main()
