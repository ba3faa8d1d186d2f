"""Labelled sound on disk: 16-bit mono .pcm at 16 kHz, and beats as seconds and bar position."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints


class Clip(NamedTuple):
    """A stretch of one file. `beats` is [N, (seconds, bar position)]; position 0 is unknown."""

    path: Path
    beats: Floats

    def sound(self) -> Ints:
        """Map the whole file."""
        return np.asarray(np.memmap(self.path, "<i2", "r"))


def write_clip(path: Path, sound: Floats, beats: Floats) -> None:
    """Write the beats and then the sound, so that a .pcm is always whole and labelled."""
    np.savetxt(path.with_suffix(".beats"), beats, fmt="%.3f\t%d")
    (sound * (30_000 / (abs(sound).max() + 1e-9))).astype("<i2").tofile(path.with_suffix(".part"))
    path.with_suffix(".part").rename(path)


def read_clips(folder: Path) -> list[Clip]:
    """Pair each NAME.beats or NAME.PART.beats with NAME.pcm."""
    clips = (
        Clip(folder / f"{path.name.split('.')[0]}.pcm", np.loadtxt(path, ndmin=2))
        for path in sorted(folder.glob("*.beats"))
    )
    return [clip for clip in clips if clip.path.exists()]
