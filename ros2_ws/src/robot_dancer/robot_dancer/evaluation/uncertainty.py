"""How far a score could move on other files like these."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats

CONFIDENCE = 0.95
RESAMPLES = 10_000
FEW_FILES = 6
"""With fewer, even a method that wins on every file does so by chance over one time in twenty."""

_MOST_DRAWN = 2**21
"""Values drawn at once, which bounds the memory."""


class Estimate(NamedTuple):
    """An average over files, and its interval. One file gives no interval, and none no value."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    files: int = 0

    @property
    def excludes_zero(self) -> bool:
        """Whether a difference is clear of chance."""
        return self.files >= FEW_FILES and (self.low > 0 or self.high < 0)


def _tail(files: int) -> float:
    """Return the share of resamples to leave out at each end.

    The plain 2.5 % is too narrow for a few files, since resampling knows nothing of the doubt in
    their spread. This widens it by as much as Student's t is wider than the normal interval.
    """
    from scipy.special import ndtr, stdtrit

    return float(ndtr(math.sqrt(files / (files - 1)) * stdtrit(files - 1, (1 - CONFIDENCE) / 2)))


def estimate(
    scores: Sequence[float], less: Sequence[float] | None = None, *, median: bool = False
) -> Estimate:
    """Average a score over files, with a percentile bootstrap interval.

    Args:
        scores: One for each file. NaN leaves the file out.
        less: Another condition's scores for the same files. The result is then the difference,
            and each resample takes the same files from both.
        median: Take the median in place of the mean, as for times that may be infinite.
    """
    both = np.array([scores, np.zeros(len(scores)) if less is None else less], float)
    both = both[:, ~np.isnan(both).any(axis=0)]
    if not (files := both.shape[1]):
        return Estimate()

    def statistic(samples: Floats) -> Floats:
        first, second = np.median(samples, axis=-1) if median else samples.mean(axis=-1)
        with np.errstate(invalid="ignore"):
            return np.where(first == second, 0.0, first - second)  # two infinities are a tie

    value = float(statistic(both))
    if files == 1:
        return Estimate(value, files=1)
    rng, batch = np.random.default_rng(0), max(1, _MOST_DRAWN // files)
    sizes = [min(batch, RESAMPLES - done) for done in range(0, RESAMPLES, batch)]
    drawn = [statistic(both[:, rng.integers(files, size=(size, files))]) for size in sizes]
    ranked, left_out = np.sort(np.concatenate(drawn)), int(_tail(files) * RESAMPLES)
    return Estimate(value, float(ranked[left_out]), float(ranked[-1 - left_out]), files)
