"""The most probable path through a hidden Markov model. For whole files only."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel


@kernel
def viterbi(evidence: Floats, transitions: Floats, start: Floats) -> tuple[Ints, float]:
    """Return the path and its log probability, from logs [T, S], [from, to] and [S]."""
    steps, states = evidence.shape
    came_from, path = np.zeros((steps, states), np.uint8), np.zeros(steps, np.int64)
    best, following = start + evidence[0], np.empty(states)
    for step in range(1, steps):
        following[:] = -np.inf
        for before in range(states):
            for state in range(states):
                score = best[before] + transitions[before, state]
                if score > following[state]:
                    following[state], came_from[step, state] = score, before
        for state in range(states):
            best[state] = following[state] + evidence[step, state]
    path[-1] = best.argmax()
    for step in range(steps - 1, 0, -1):
        path[step - 1] = came_from[step, path[step]]
    return path, best.max()
