"""A small beat tracker to put beside ours.

robot-dancer evaluate beats clips/ --truth truth/ --tracker examples/own_tracker.py:comb
"""

import numpy as np


def comb(samples, rate):
    """Return the times of the even beats that fall on the most rises in loudness."""
    hop = rate // 100
    loudness = np.log(samples[: len(samples) // hop * hop].reshape(-1, hop).std(axis=1) + 1e-4)
    rises = np.diff(loudness, prepend=loudness[0]).clip(0)
    combs = (
        np.arange(first, len(rises), period)
        for period in np.arange(35, 70, 0.1)
        for first in range(int(period))
    )
    return max(combs, key=lambda frames: rises[frames.astype(int)].mean()) * hop / rate
