"""Chords and keys from the network, decoded over the whole file."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.recording import Recording
from robot_dancer.harmony.chord import CLASSES, Harmony
from robot_dancer.harmony.key import KEYS, Key
from robot_dancer.harmony.network import ChordModel, ChordNetworkStream, ChordPosteriors
from robot_dancer.harmony.network_output import FRAME_PERIOD, HOP, LAGS
from robot_dancer.harmony.predictor import NONE
from robot_dancer.harmony.progressions import in_every_key
from robot_dancer.harmony.viterbi import viterbi

_LATE_SHARE = 0.7
_CHANGE_COST, _MODULATION_COST = 5.0, 120.0
_BIGRAM_WEIGHT = 6.0
_STEPS_IN_A_FRAME = 4
_LEAST_TONAL_SECONDS = 1.0
# A change this near the end is the network hearing the silence after it.
_LAST_WORD = 0.15


class Analysis(NamedTuple):
    """A recording's harmony. Each chord and key holds from its time to the next, or the end."""

    chords: list[tuple[float, Harmony]]
    keys: list[tuple[float, Key]]
    key: Key
    seconds: float


def changes_in(path: Ints) -> Ints:
    """Return the indices at which a path starts a new state."""
    return np.flatnonzero(np.diff(path, prepend=-1))


def _sticky(evidence: Floats, cost: float) -> Ints:
    states = evidence.shape[1]
    return viterbi(evidence, cost * (np.eye(states) - 1), np.zeros(states))[0]


def listen(recording: Recording, model: ChordModel) -> ChordPosteriors:
    """Return the network's opinions, until it has had its last word on the last frame."""
    ear = ChordNetworkStream(model.network)
    ear.spectra.tune_to(recording.opening())
    heard = [ear.process(samples) for samples in recording.chunks((LAGS[2] + 2) * HOP / RATE)]
    return ChordPosteriors(*map(np.concatenate, zip(*heard, strict=True)))


def decode(opinions: ChordPosteriors, model: ChordModel, seconds: float) -> Analysis:
    """Find the best chords, and then the keys that the network and their bigrams speak for."""
    frames = min(int(seconds / FRAME_PERIOD) + 2, len(opinions.chords) - LAGS[2] + 1)
    early, late = (opinions.chords[LAGS[index] - 1 :, index][:frames] for index in (1, 2))
    evidence = np.asarray(_LATE_SHARE * late + (1 - _LATE_SHARE) * early, float)
    evidence[opinions.silent[:frames] > 0, :NONE] -= 20
    # Between frames too, so that a change is placed to 20 ms.
    places = np.arange(0.5, max(1, (frames - 1) * _STEPS_IN_A_FRAME)) / _STEPS_IN_A_FRAME
    fine = np.column_stack([np.interp(places, np.arange(frames), each) for each in evidence.T])
    path = _sticky(fine / _STEPS_IN_A_FRAME, _CHANGE_COST)
    starts = changes_in(path)
    times = starts * FRAME_PERIOD / _STEPS_IN_A_FRAME
    chords = [
        (float(t), CLASSES[path[at]])
        for t, at in zip(times, starts, strict=True)
        if t == 0 or t < seconds - _LAST_WORD
    ]
    tonal = path[::_STEPS_IN_A_FRAME] != NONE
    if tonal.sum() * FRAME_PERIOD < _LEAST_TONAL_SECONDS:
        return Analysis(chords, [(0.0, Key())], Key(), seconds)
    for_keys = opinions.keys[: len(tonal)] * tonal[:, None]
    bigrams = np.log(in_every_key(model.progressions.changes))
    for at in starts[1:]:
        if NONE not in (path[at - 1], path[at]):
            for_keys[at // _STEPS_IN_A_FRAME] += _BIGRAM_WEIGHT * bigrams[:, path[at - 1], path[at]]
    held = _sticky(for_keys, _MODULATION_COST)
    keys = [(float(at * FRAME_PERIOD), KEYS[held[at]]) for at in changes_in(held)]
    return Analysis(chords, keys, KEYS[np.bincount(held[tonal]).argmax()], seconds)


def analyse(recording: Recording, model: ChordModel) -> Analysis:
    """Run the default method on a whole file."""
    return decode(listen(recording, model), model, recording.seconds)
