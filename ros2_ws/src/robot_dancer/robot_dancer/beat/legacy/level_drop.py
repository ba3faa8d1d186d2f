"""Notice that the room has gone quiet."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.jit import kernel

_RECENT, _USUAL = 0.15, 2.0  # s over which the level is averaged: part of a beat, and a bar
_LEAST_DROP = 16.0  # dB; music itself seldom falls further between beats
_MOST_DOUBT = 4.0  # log odds; a rest in clear music must not stop the beats


@kernel
def level_drop_penalty(levels: Floats, period: float, state: Floats) -> Floats:
    """Return the log odds of music to take off each frame. `state` is (recent dB, usual power).

    When a song ends the robot keeps still to listen, but the network is slow to give up a beat
    that it has just heard from the gears.
    """
    doubts = np.empty(len(levels), np.float32)
    for frame in range(len(levels)):
        state[0] += (levels[frame] - state[0]) * period / _RECENT
        state[1] += (10 ** (levels[frame] / 10) - state[1]) * period / _USUAL
        drop = 10 * np.log10(state[1]) - state[0]
        doubts[frame] = min(max((drop - _LEAST_DROP) / 2, 0), _MOST_DOUBT)
    return doubts
