"""The file of model-labelled beats of Debian's recordings, and the clips that it describes.

It is xz-compressed JSON, with a `Labels` on each line.
"""

import argparse
import json
import lzma
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files.access import replacing
from training.corpus.recordings import decode, digest_of

_LEAST_FOUND = 0.8  # of the labelled recordings; with fewer it is no longer the same recipe


class Stretch(NamedTuple):
    """A run of beats.

    Attributes:
        intervals: Milliseconds to each beat from the one before, or from the recording's start.
        positions: A digit for each beat: its place in the bar, or 0 if that is unknown.
    """

    intervals: list[int]
    positions: str

    @classmethod
    def of(cls, beats: Floats) -> "Stretch":
        """Take [N, (seconds, bar position)]."""
        intervals = np.diff(np.rint(1000 * beats[:, 0]).astype(int), prepend=0)
        return cls(intervals.tolist(), "".join(map(str, beats[:, 1].astype(int))))

    def beats(self) -> Floats:
        """Return [N, (seconds, bar position)]."""
        return np.column_stack([np.cumsum(self.intervals) / 1000, list(map(int, self.positions))])


class Labels(NamedTuple):
    """One recording's beats. `path` is inside the package, and `digest` is from `digest_of`."""

    package: str
    path: str
    digest: str
    stretches: list[Stretch]

    @classmethod
    def from_json(cls, line: str) -> "Labels":
        """Undo `to_json`."""
        found = cls(**json.loads(line))
        return found._replace(stretches=[Stretch(*each) for each in found.stretches])

    def to_json(self) -> str:
        """Return one line."""
        return json.dumps(self._asdict(), separators=(",", ":")) + "\n"


def write_labels(path: Path, labels: Iterable[Labels]) -> None:
    """Write the recordings that have any beats."""
    with replacing(path) as scratch, lzma.open(scratch, "wt") as file:
        file.writelines(each.to_json() for each in labels if each.stretches)


def read_labels(path: Path) -> list[Labels]:
    """Undo `write_labels`."""
    with lzma.open(path, "rt") as file:
        return [Labels.from_json(line) for line in file]


def write_clips(labels: list[Labels], packages: Path, output: Path) -> list[Labels]:
    """Write what `read_clips` reads, and return the recordings that are missing or changed."""
    lost = []
    output.mkdir(parents=True, exist_ok=True)
    for each in labels:
        track = packages / each.package / each.path
        if not track.is_file() or digest_of(track) != each.digest:
            lost.append(each)
            continue
        decode(track, output / f"{each.digest}.pcm")
        for part, stretch in enumerate(each.stretches):
            np.savetxt(output / f"{each.digest}.{part}.beats", stretch.beats(), fmt="%.3f\t%d")
    return lost


def main() -> None:
    """Decode each labelled recording, and put its beats beside it."""
    parser = argparse.ArgumentParser(description=main.__doc__)
    parser.add_argument("labels", type=Path, help="from beat.teacher")
    parser.add_argument("packages", type=Path, help="holds each unpacked package, under its name")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    labels = read_labels(arguments.labels)
    lost = write_clips(labels, arguments.packages, arguments.output)
    for each in lost:
        print(f"{each.package}: {each.path} is missing or has changed, and is left out")
    if len(lost) > (1 - _LEAST_FOUND) * len(labels):
        sys.exit("too few recordings match their labels; use Debian 12's packages, or label again")


if __name__ == "__main__":
    main()
