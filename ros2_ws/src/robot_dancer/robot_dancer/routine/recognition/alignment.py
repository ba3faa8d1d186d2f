"""Lay a song against what was heard, along straight lines of position against time."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import vector_kernel
from robot_dancer.routine.recognition.ear import KEPT_FRAMES, ONSETS_PER_FRAME, Ear
from robot_dancer.routine.recognition.features import ONSET_PERIOD, PARTIAL_PERIOD
from robot_dancer.routine.recognition.fingerprint import UNIT, Fingerprint
from robot_dancer.routine.recognition.search import Guess

AGES = PARTIAL_PERIOD * np.arange(KEPT_FRAMES)[::-1]
"""Seconds from each heard frame to the newest."""
_NEARBY = PARTIAL_PERIOD * np.r_[-60:-5, 6:61]
_PITCH_STEP = 0.005
_MOST_OFF = 0.075
"""The most by which speed or pitch may differ from the recording's; a little over the promise."""
_ODD_SPEED_COST, _USUAL_SPEED_WIDTH = 0.3, 0.004
"""Most players change speed and pitch together, or neither. Other lines pay this much likeness."""


@vector_kernel
def _along(heard: Floats, song: Ints, ends: Floats, speeds: Floats) -> Floats:
    """Correlate each heard frame with the song on each line, giving [frames, lines].

    A line reaches frame `end` of the song at the newest heard frame. Between the song's frames the
    correlation is a Catmull-Rom spline, since a straight line would peak only on them.
    """
    likeness = np.empty((len(heard), len(ends)), np.float32)
    spread = ends.max() - ends.min() + (speeds.max() - speeds.min()) * len(heard)
    reach, products = np.empty(len(ends)), np.empty(int(spread) + 6, np.float32)
    for frame in range(len(heard)):
        low, high = np.inf, -np.inf
        for line in range(len(ends)):
            reach[line] = ends[line] - speeds[line] * (len(heard) - 1 - frame)
            low, high = min(low, reach[line]), max(high, reach[line])
        first = int(np.floor(low)) - 1
        products[:] = 0
        for place in range(max(0, first), min(len(song), int(np.floor(high)) + 3)):
            total, one, other = np.float32(0), heard[frame], song[place]
            for band in range(len(one)):
                total += one[band] * np.float32(other[band])
            products[place - first] = total / UNIT
        for line in range(len(ends)):
            index = max(1, int(reach[line] - first))
            t = reach[line] - first - index
            a, b, c, d = (
                products[index - 1],
                products[index],
                products[index + 1],
                products[index + 2],
            )
            cubic = 2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)
            likeness[frame, line] = b + 0.5 * t * (c - a + t * cubic)
    return likeness


def _partials(
    ear: Ear, song: Fingerprint, pitch: float, positions: Floats, speeds: Floats
) -> Floats:
    return _along(ear.partials(pitch), song.partials, positions / PARTIAL_PERIOD, speeds)


def likeness(ear: Ear, song: Fingerprint, guess: Guess) -> Floats:
    """Return each heard frame's correlation with the song's, which is 0 for unrelated sound."""
    line = np.array([guess.position]), np.array([guess.speed])
    return _partials(ear, song, guess.pitch, *line)[:, 0]


def likeness_nearby(ear: Ear, song: Fingerprint, guess: Guess) -> Floats:
    """Return the `likeness` [frames, places] of other places, up to 2.4 s before and after."""
    speeds = np.full(len(_NEARBY), guess.speed)
    return _partials(ear, song, guess.pitch, guess.position + _NEARBY, speeds)


def _lines(guess: Guess, weights: Floats, shifts: Floats, turns: Floats) -> tuple[Floats, Floats]:
    """Shift a line, and turn it about the middle of the evidence."""
    pivot = float(weights @ AGES / weights.sum())
    speeds = np.clip(guess.speed + turns, 1 - _MOST_OFF, 1 + _MOST_OFF)
    positions = np.add.outer(guess.position + shifts, (speeds - guess.speed) * pivot)
    return positions.ravel(), np.tile(speeds, len(shifts))


def _best(guess: Guess, scores: Floats, positions: Floats, speeds: Floats) -> Guess:
    odd = np.minimum(1, ((speeds - guess.pitch) / _USUAL_SPEED_WIDTH) ** 2)
    best = (scores - _ODD_SPEED_COST * odd).argmax()
    return guess._replace(position=float(positions[best]), speed=float(speeds[best]))


def with_best_pitch(ear: Ear, song: Fingerprint, guess: Guess, weights: Floats) -> Guess:
    """Try the next pitch up and down."""
    pitches = (round(guess.pitch + _PITCH_STEP * step, 3) for step in (0, -1, 1))
    guesses = [guess._replace(pitch=each) for each in pitches if abs(each - 1) <= _MOST_OFF]
    return max(guesses, key=lambda each: float(weights @ likeness(ear, song, each)))


def roughly_aligned(ear: Ear, song: Fingerprint, guess: Guess, weights: Floats) -> Guess:
    """Improve the search's guess by the partials, weighing the heard frames so."""
    lines = _lines(guess, weights, 0.015 * np.arange(-5, 6), 0.005 * np.arange(-5, 6))
    guess = _best(guess, weights @ _partials(ear, song, guess.pitch, *lines), *lines)
    return with_best_pitch(ear, song, guess, weights)


def finely_aligned(ear: Ear, song: Fingerprint, guess: Guess, weights: Floats) -> Guess:
    """Improve a good guess by the onsets too, to 5 ms and a thousandth of the speed."""
    turns = 0.001 * np.array([0, -1, 1, -3, 3, -7, 7, -15, 15])
    positions, speeds = _lines(guess, weights, 0.005 * np.arange(-8, 9), turns)
    onsets = _along(ear.onsets, song.onsets, positions / ONSET_PERIOD, speeds)
    onset_weights = np.repeat(weights, ONSETS_PER_FRAME)[-len(onsets) :] / ONSETS_PER_FRAME
    scores = weights @ _partials(ear, song, guess.pitch, positions, speeds)
    return _best(guess, scores + onset_weights @ onsets, positions, speeds)
