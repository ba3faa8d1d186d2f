"""The measures. Each is NaN where the annotation cannot give it."""

import math
import warnings
from collections.abc import Sequence

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import Span
from robot_dancer.files.pitches import PitchFrames
from robot_dancer.harmony import Key

SETTLING_TIME = 5.0
_BEATS_TO_LOCK = 4


def lock_time(truth: Floats, estimate: Floats, start: float = 0.0) -> float:
    """Return seconds from `start` to the first of four estimates in a row that hit true beats.

    A hit is within 70 ms. Any metrical level counts; never locking gives infinity.
    """
    estimate = estimate[estimate >= start]
    if len(estimate) < _BEATS_TO_LOCK or not len(truth):
        return math.inf
    hits = abs(estimate[:, None] - truth).min(axis=1) <= 0.07
    runs = np.lib.stride_tricks.sliding_window_view(hits, _BEATS_TO_LOCK).all(axis=1)
    return float(estimate[runs.argmax()] - start) if runs.any() else math.inf


def score_beats(truth: Floats, estimate: Floats) -> dict[str, float]:
    """Score beats [N, (seconds, bar position)], leaving out the first 5 s as mir_eval does."""
    from mir_eval import beat

    if max(truth[:, 0].max(initial=0), estimate[:, 0].max(initial=0)) > beat.MAX_TIME:
        raise RobotDancerError("beats after 8 hours cannot be scored; check that they are seconds")
    true, found = (beats[beats[:, 0] >= SETTLING_TIME] for beats in (truth, estimate))
    with warnings.catch_warnings(action="ignore"):
        _, correct, _, allowed = beat.continuity(true[:, 0], found[:, 0])
        downbeats = [beats[beats[:, 1] == 1, 0] for beats in (true, found)]
        return {
            "F 70 ms": beat.f_measure(true[:, 0], found[:, 0], 0.07),
            "F 100 ms": beat.f_measure(true[:, 0], found[:, 0], 0.1),
            "CMLt": correct,
            "AMLt": allowed,
            "downbeat F": beat.f_measure(*downbeats) if len(downbeats[0]) else math.nan,
            "lock s": lock_time(truth[:, 0], estimate[:, 0], truth[0, 0])
            if len(truth)
            else math.nan,
        }


def _intervals(spans: Sequence[Span]) -> tuple[Floats, list[str]]:
    """Close the small overlaps that rounded times leave, which mir_eval would refuse."""
    starts = [span.start for span in spans[1:]] + [math.inf]
    trimmed = [
        span._replace(end=min(span.end, start)) for span, start in zip(spans, starts, strict=False)
    ]
    kept = [span for span in trimmed if span.end > span.start >= 0] or [Span(0, 1e-3, "N")]
    return np.array([span[:2] for span in kept]), [span.label for span in kept]


def score_chords(truth: Sequence[Span], estimate: Sequence[Span]) -> dict[str, float]:
    """Return the share of time for which the chord is right; `X` in the truth is left out."""
    from mir_eval import chord, util

    (true_times, true_labels), found = _intervals(truth), _intervals(estimate)
    found = util.adjust_intervals(*found, true_times.min(), true_times.max(), "N", "N")
    times, *labels = util.merge_labeled_intervals(true_times, true_labels, *found)
    durations = util.intervals_to_durations(times)
    try:
        marks = {"majmin": chord.majmin(*labels), "root": chord.root(*labels)}
    except chord.InvalidChordException as error:
        raise RobotDancerError(f"{error}; write chords in Harte syntax, as C#:min") from None
    return {
        name: chord.weighted_accuracy(mark, durations) if (mark >= 0).any() else math.nan
        for name, mark in marks.items()
    }


def score_key(truth: Key, estimate: Key) -> dict[str, float]:
    """MIREX gives a half for the fifth above, 0.3 for the relative and 0.2 for the parallel key."""
    from mir_eval import key

    return {
        "right": float(truth == estimate),
        "MIREX": key.weighted_score(truth.label, estimate.label),
    }


def score_pitches(truth: PitchFrames, estimate: PitchFrames) -> dict[str, float]:
    """Score each true frame: a pitch within 50 cents of a true one is right.

    Whatever is found after the truth's last frame is wrong, as a MIDI file ends with its notes.
    """
    from mir_eval import multipitch

    later = estimate.times[estimate.times > truth.times.max(initial=0) + 0.005]
    true = multipitch.frequencies_to_midi(truth.frequencies + [np.empty(0)] * len(later))
    found = multipitch.frequencies_to_midi(
        multipitch.resample_multipitch(*estimate, np.append(truth.times, later))
    )
    counts = (multipitch.compute_num_freqs(each) for each in (true, found))
    with warnings.catch_warnings(action="ignore"):
        hits = multipitch.compute_num_true_positives(true, found)
        precision, recall, accuracy = multipitch.compute_accuracy(hits, *counts)
    f_measure = 2 * precision * recall / (precision + recall) if precision else 0.0
    return {"F": f_measure, "precision": precision, "recall": recall, "accuracy": accuracy}
