"""Chords and keys from the network, decoded over the whole file."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.recording import Recording
from robot_dancer.audio.tuning_ahead import with_tuning
from robot_dancer.harmony.chord import CLASSES, Harmony
from robot_dancer.harmony.key import KEYS, Key
from robot_dancer.harmony.network import ChordModel, ChordNetworkStream, ChordPosteriors
from robot_dancer.harmony.network_output import FRAME_PERIOD, HOP, LAGS
from robot_dancer.harmony.predictor import NONE
from robot_dancer.harmony.progressions import in_every_key
from robot_dancer.viterbi import viterbi

SILENCE_PENALTY = 20.0
"""Nats taken from every chord in a silent frame, which leaves no chord certain."""

_LATE_SHARE = 0.7
"""The weight of the estimate that has heard 1.3 s ahead, against that which has heard 0.3 s."""
_CHANGE_COST = 5.0
"""Nats that a change of chord must gain, so that a passing note is none."""
_MODULATION_COST = 120.0
"""Nats that a change of key must gain: several bars of clear evidence."""
_BIGRAM_WEIGHT = 6.0
"""Frames of the network's evidence for a key that one change of chord is worth."""
_STEPS_IN_A_FRAME = 4
"""So that a change is placed to 20 ms."""
_LEAST_TONAL_SECONDS = 1.0
"""With less of any chord than this, there is no key."""
_END_MARGIN = 0.15
"""Seconds. A change this near the end is the network hearing the silence after it."""


class Analysis(NamedTuple):
    """A recording's harmony. Each chord and key holds from its time to the next, or the end."""

    chords: list[tuple[float, Harmony]]
    keys: list[tuple[float, Key]]
    key: Key
    seconds: float


def changes_in(path: Ints) -> Ints:
    """Return the indices at which a path starts a new state."""
    return np.flatnonzero(np.diff(path, prepend=-1))


def _path_with_switch_cost(evidence: Floats, cost: float) -> Ints:
    states = evidence.shape[1]
    return viterbi(evidence, cost * (np.eye(states) - 1), np.zeros(states))[0]


def _posteriors(recording: Recording, model: ChordModel) -> ChordPosteriors:
    """Run the network, and on through silence until its latest estimate covers the last frame."""
    stream, heard = ChordNetworkStream(model.network), []
    for samples, tuning in with_tuning(recording.chunks((LAGS[2] + 2) * HOP / RATE)):
        stream.spectra.tuning = tuning
        heard.append(stream.process(samples))
    return ChordPosteriors(*map(np.concatenate, zip(*heard, strict=True)))


def decode(posteriors: ChordPosteriors, model: ChordModel, seconds: float) -> Analysis:
    """Find the best chords, and then the keys that the network and their bigrams speak for."""
    frames = min(int(seconds / FRAME_PERIOD) + 2, len(posteriors.chords) - LAGS[2] + 1)
    early, late = (posteriors.chords[LAGS[index] - 1 :, index][:frames] for index in (1, 2))
    evidence = np.asarray(_LATE_SHARE * late + (1 - _LATE_SHARE) * early, float)
    evidence[posteriors.silent[:frames] > 0, :NONE] -= SILENCE_PENALTY
    places = np.arange(0.5, max(1, (frames - 1) * _STEPS_IN_A_FRAME)) / _STEPS_IN_A_FRAME
    fine = np.column_stack([np.interp(places, np.arange(frames), each) for each in evidence.T])
    path = _path_with_switch_cost(fine / _STEPS_IN_A_FRAME, _CHANGE_COST)
    starts = changes_in(path)
    times = starts * FRAME_PERIOD / _STEPS_IN_A_FRAME
    chords = [
        (float(t), CLASSES[path[at]])
        for t, at in zip(times, starts, strict=True)
        if t == 0 or t < seconds - _END_MARGIN
    ]
    tonal = path[::_STEPS_IN_A_FRAME] != NONE
    if tonal.sum() * FRAME_PERIOD < _LEAST_TONAL_SECONDS:
        return Analysis(chords, [(0.0, Key())], Key(), seconds)
    for_keys = posteriors.keys[: len(tonal)] * tonal[:, None]
    bigrams = np.log(in_every_key(model.progressions.changes))
    for at in starts[1:]:
        if NONE not in (path[at - 1], path[at]):
            for_keys[at // _STEPS_IN_A_FRAME] += _BIGRAM_WEIGHT * bigrams[:, path[at - 1], path[at]]
    held = _path_with_switch_cost(for_keys, _MODULATION_COST)
    keys = [(float(at * FRAME_PERIOD), KEYS[held[at]]) for at in changes_in(held)]
    return Analysis(chords, keys, KEYS[np.bincount(held[tonal]).argmax()], seconds)


def analyse(recording: Recording, model: ChordModel) -> Analysis:
    """Run the default method on a whole file."""
    return decode(_posteriors(recording, model), model, recording.seconds)
