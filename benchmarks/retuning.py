"""How far a song's chords are the same after a song in another tuning as when it is alone."""

import argparse
from itertools import pairwise
from pathlib import Path

import numpy as np
import soxr

import robot_dancer
from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.tuning_ahead import with_tuning
from robot_dancer.evaluation.degrade import read_mono
from robot_dancer.evaluation.uncertainty import estimate

FIRST, SECOND = 0.35, -0.32
"""Semitones. The second is A 432."""
SECONDS, SETTLING = 16, 4


def _retuned(samples: Floats, semitones: float) -> Floats:
    own = np.median([tuning for _, tuning in with_tuning(np.array_split(samples, 30))])
    return np.asarray(soxr.resample(samples, RATE * 2 ** ((semitones - own) / 12), RATE))


def _labels(samples: Floats, times: Floats, *, live: bool) -> Floats:
    intervals, labels = robot_dancer.chords(samples, RATE, live=live)
    return np.array(labels).take(np.searchsorted(intervals[:, 0], times) - 1)


def main() -> None:
    """Play each clip straight after the one before, and print the share of time that agrees."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, nargs="+", help="of 17 s or more")
    sounds = [read_mono(path) for path in parser.parse_args().clips]
    pairs = [
        (_retuned(first, FIRST)[: SECONDS * RATE], _retuned(second, SECOND)[: SECONDS * RATE])
        for first, second in pairwise(sounds)
    ]
    times = np.arange(SETTLING, SECONDS - 1, 0.05)
    for live in (False, True):
        shares = [
            np.mean(
                _labels(np.concatenate(pair), SECONDS + times, live=live)
                == _labels(pair[1], times, live=live)
            )
            for pair in pairs
        ]
        value, low, high, count = estimate(shares)
        print(f"{'live' if live else 'whole':6}{value:.3f} [{low:.3f}, {high:.3f}], {count} pairs")


if __name__ == "__main__":
    main()
