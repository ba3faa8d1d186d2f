"""What is kept of a song so that it can be recognised."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.recording import Recording
from robot_dancer.routine.recognition.features import (
    A_SONG,
    ONSET_PERIOD,
    PARTIAL_PERIOD,
    Onsets,
    Partials,
    mean_around,
)

UNIT = 100.0
"""The length of a typical frame, in the steps in which it is stored."""
POOLED = 2
"""Frames that are searched as one."""
_EVEN_OVER = 0.5  # s on each side over which frames are brought to that length
_NOTHING = 1e-3  # the squared length of a frame in which nothing happens


@dataclass(frozen=True, eq=False)
class Fingerprint:
    """A song's features, from its first sample on.

    Attributes:
        partials: int8 [frames, PARTIAL_BANDS], every PARTIAL_PERIOD.
        levels: [frames], the mean of the natural log of those bands' powers.
        onsets: int8 [more frames, ONSET_BANDS], every ONSET_PERIOD.
    """

    partials: Ints
    levels: Floats
    onsets: Ints

    @property
    def seconds(self) -> float:
        """The song's length."""
        return len(self.partials) * PARTIAL_PERIOD

    @cached_property
    def coarse(self) -> Floats:
        """The partials as they are searched: [pooled bands, pooled frames]."""
        return np.ascontiguousarray(pooled(self.partials).T)

    @cached_property
    def audibility(self) -> Floats:
        """How much of each frame a noisy room lets through, from 0 to 1 [frames]."""
        lengths = np.linalg.norm(self.partials.astype(np.float32), axis=1) / UNIT
        loudness = np.exp((self.levels - np.median(self.levels)) / 2)
        return np.asarray(np.minimum(1, lengths) * np.minimum(1, loudness))


def pooled(frames: Floats | Ints) -> Floats:
    """Sum each POOLED frames, and each two bands, which is all that a search needs."""
    whole = frames[: len(frames) // POOLED * POOLED]
    sums = whole.reshape(-1, POOLED, frames.shape[1]).sum(axis=1, dtype=np.float32)
    return np.asarray(sums[:, ::2] + sums[:, 1::2])


def _quantised(frames: Floats, period: float) -> Ints:
    """Even out loud and soft passages, but let a frame in which more happens count for more."""
    energies = np.einsum("fb,fb->f", frames, frames)[None]
    frames *= UNIT / np.sqrt(mean_around(energies, round(_EVEN_OVER / period)).T + _NOTHING)
    return np.asarray(np.clip(np.rint(frames, out=frames), -127, 127, out=frames), np.int8)


def take_fingerprint(blocks: Iterable[AudioBlock]) -> Fingerprint:
    """Hear a clean recording whole, in blocks of any size and at any sample rate."""
    partials, onsets = Partials(A_SONG), Onsets(A_SONG)
    chunks = Recording(blocks).chunks(then_silence=0.07)
    heard = [(*partials.process(chunk)[:2], onsets.process(chunk)) for chunk in chunks]
    changes, levels, rises = map(np.concatenate, zip(*heard, strict=True))
    return Fingerprint(_quantised(changes, PARTIAL_PERIOD), levels, _quantised(rises, ONSET_PERIOD))
