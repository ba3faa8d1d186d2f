"""Count chord progressions in the McGill Billboard labels (Burgoyne, Wild and Fujinaga 2011)."""

import argparse
import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files.models.networks import write_model
from robot_dancer.harmony import Harmony
from robot_dancer.harmony.progressions import LONGEST_RUN
from robot_dancer.learning import OTHER, chord_index

_index = cache(chord_index)


class LabelledBeat(NamedTuple):
    """`chord` is one of the 48 triads, as if the tonic were C; or OTHER."""

    chord: int
    position: int


def _beats(path: Path) -> Iterator[LabelledBeat]:
    tonic, metre = 0, 4
    for line in path.read_text().splitlines():
        if found := re.match(r"# tonic: *(\S+)", line):
            tonic = Harmony.from_label(found[1]).root
        elif found := re.match(r"# metre: *(\d+)/(\d+)", line):
            metre = (
                int(found[1]) // 3 if found[2] == "8" and found[1] in "6 9 12" else int(found[1])
            )
        *bars, tail = line.split("|")
        repeats = re.match(r" *x(\d+)", tail)
        for bar in bars[1:] * (int(repeats[1]) if repeats else 1):
            names = [name for name in bar.split() if not name.startswith("(")]
            for place, name in enumerate(names):
                names[place] = names[place - 1] if name == "." else name
            for beat in range(metre if names else 0):
                name = names[beat * len(names) // metre]
                chord = _index(name) if ":" in name else OTHER
                turned = chord // 12 * 12 + (chord - tonic) % 12
                yield LabelledBeat(OTHER if chord == OTHER else turned, min(beat + 1, 4))


def read_songs(folder: Path) -> list[tuple[int, list[LabelledBeat]]]:
    """Return each song's mode (1 for minor, if its tonic chord mostly is) and beats."""
    songs = [list(_beats(path)) for path in sorted(folder.glob("*/salami_chords.txt"))]
    tallies = [np.bincount([beat.chord + 1 for beat in song], minlength=49) for song in songs]
    return [(int(tally[13] > tally[1]), song) for tally, song in zip(tallies, songs, strict=True)]


def eighth_bigrams(songs: list[tuple[int, list[LabelledBeat]]]) -> Floats:
    """Return [2, 48, 48], where what was never seen gets 1e-5 (Sumi et al. 2011, 3.2.3)."""
    counts = np.zeros((2, 48, 48))
    for mode, beats in songs:
        for before, after in pairwise(beat.chord for beat in beats for _ in range(2)):
            if OTHER not in (before, after):
                counts[mode, before, after] += 1
    shares = np.where(counts, counts / counts.sum(axis=2, keepdims=True).clip(1), 1e-5)
    return np.asarray(shares / shares.sum(axis=2, keepdims=True))


def main() -> None:
    """Write the default method's progressions."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("billboard", type=Path, help="holds 0003/salami_chords.txt, ...")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    changes, outcomes = np.full((2, 24, 24), 0.3), np.ones((5, LONGEST_RUN, 2))
    for mode, beats in read_songs(arguments.billboard):
        run, own = 1, np.zeros((24, 24))
        for (before, _), (after, position) in pairwise(beats):
            if 0 <= before < 24 and 0 <= after < 24:
                outcomes[[0, position], min(run, LONGEST_RUN) - 1, int(before != after)] += 1
                own[before, after] += before != after
            run = run + 1 if before == after else 1
        changes[mode] += 60 * own / max(60, own.sum())  # no one song outweighs the rest
    hazards = outcomes[..., 1] / outcomes.sum(axis=2)
    hazards[1:] = 0.75 * hazards[1:] + 0.25 * hazards[0]  # the tracked bar line may be wrong
    changes /= changes.sum(axis=(1, 2), keepdims=True)
    write_model(arguments.output, "progressions", {"changes": changes, "hazards": hazards})


if __name__ == "__main__":
    main()
