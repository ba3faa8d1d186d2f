"""Memory and accuracy, hour by hour, as the built-in song and dancer repeat without a break."""

import argparse
import dataclasses
import itertools
import resource

import numpy as np

from robot_dancer.chain import track_beats
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import make_song

MOST_GROWTH_MB = 5


def main() -> None:
    """Print a line an hour, and exit with 1 if memory grows after the first."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=10)
    arguments = parser.parse_args()
    song = make_song()
    sound, take = list(song.blocks(1)), list(make_dancer(song.beats).frames())
    blocks = (
        dataclasses.replace(b, time=b.time + n * song.duration)
        for n in itertools.count()
        for b in sound
    )
    frames = (
        dataclasses.replace(f, time=f.time + n * song.duration)
        for n in itertools.count()
        for f in take
    )
    sizes = []
    for hour, beats in itertools.groupby(
        track_beats(blocks, frames), lambda beat: int(beat.time / 3600)
    ):
        errors = [abs(song.beats - beat.time % song.duration).min() for beat in beats]
        sizes.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
        print(
            f"hour {hour + 1}: {sizes[-1]:.1f} MB, {len(errors)} beats, "
            f"median error {1000 * np.median(errors):.1f} ms",
            flush=True,
        )
        if len(sizes) == arguments.hours:
            raise SystemExit(int(sizes[-1] - sizes[0] > MOST_GROWTH_MB))


if __name__ == "__main__":
    main()
