"""Save real clips in every way, and compare what is heard with the clean copy."""

import argparse
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile

from tests.support.users_files import WAYS, agreement, hear


def main() -> None:
    """Print the mean agreement of beats, chords and pitches."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, nargs="+")
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=WAYS)
    arguments = parser.parse_args()
    scores = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for clip in arguments.clips:
            samples, rate = soundfile.read(clip, always_2d=True)
            sound, clean = samples.mean(axis=1) * 0.7 / abs(samples).max(), hear(clip)
            for way in arguments.ways:
                WAYS[way](Path(folder, "copy"), sound, rate)
                scores[way].append(agreement(clean, hear(Path(folder, "copy"))))
    for way, rows in scores.items():
        print(f"| {way} | {{:.3f}} | {{:.3f}} | {{:.3f}} |".format(*np.nanmean(rows, axis=0)))


if __name__ == "__main__":
    main()
