"""The measures. Each is NaN where the annotation cannot give it."""

import math
import warnings
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import Span
from robot_dancer.files.annotations.pitches import PitchFrames
from robot_dancer.harmony import Key

SETTLING_TIME = 5.0
"""Seconds at the start in which beats are not scored, as in mir_eval."""
_BEATS_TO_LOCK = 4
WINDOW, PAPERS_WINDOW = 0.07, 0.1
"""Seconds within which a beat is a hit: mir_eval's, and that of Ohkita et al. 2017."""


def lock_time(truth: Floats, estimate: Floats, start: float = 0.0, window: float = WINDOW) -> float:
    """Return seconds from `start` to the first of four estimates in a row that hit true beats.

    A hit is within `window` seconds. Any metrical level counts; never locking gives infinity.
    """
    estimate = estimate[estimate >= start]
    if len(estimate) < _BEATS_TO_LOCK or not len(truth):
        return math.inf
    hits = abs(estimate[:, None] - truth).min(axis=1) <= window
    runs = np.lib.stride_tricks.sliding_window_view(hits, _BEATS_TO_LOCK).all(axis=1)
    return float(estimate[runs.argmax()] - start) if runs.any() else math.inf


def beat_rows(beats: ArrayLike) -> Floats:
    """Return [N, (seconds, position in the bar)] for that, or for times alone."""
    rows = np.asarray(beats, float)
    return np.column_stack([rows, np.zeros(len(rows))]) if rows.ndim == 1 else rows


def f_measures(window: float) -> dict[str, float]:
    """Name the F-measure within this window, and then within the two usual ones."""
    return {f"F {1000 * each:g} ms": each for each in (window, WINDOW, PAPERS_WINDOW)}


def score_beats(truth: Floats, estimate: Floats, *, window: float = WINDOW) -> dict[str, float]:
    """Score beats, leaving out the first 5 s as mir_eval does.

    Args:
        truth: [N, (seconds, position in the bar)] in order of time, as `read_beats` gives them.
            Times alone will do.
        estimate: The same for the beats that were found.
        window: Seconds within which a beat is a hit, for `downbeat F` and `lock s`. Its own
            F-measure comes first in the result.

    Returns:
        `F 70 ms` and `F 100 ms`, the F-measure within each window; `CMLt` and `AMLt`, the share
        of beats tracked at the true metrical level and at any related one; `downbeat F`, NaN if
        the truth has no bars; and `lock s`, the seconds before four hits in a row.

    Raises:
        RobotDancerError: If a beat is later than mir_eval allows, about 8 hours.

    Example:
        >>> truth = np.column_stack([np.arange(0, 20, 0.5), np.zeros(40)])
        >>> scores = score_beats(truth, truth[::2])  # at half the tempo
        >>> round(scores["F 70 ms"], 2), float(scores["AMLt"])
        (0.67, 1.0)
    """
    from mir_eval import beat

    truth, estimate = beat_rows(truth), beat_rows(estimate)
    if max(truth[:, 0].max(initial=0), estimate[:, 0].max(initial=0)) > beat.MAX_TIME:
        raise RobotDancerError("beats after 8 hours cannot be scored; check that they are seconds")
    true, found = (beats[beats[:, 0] >= SETTLING_TIME] for beats in (truth, estimate))
    with warnings.catch_warnings(action="ignore"):
        _, correct, _, allowed = beat.continuity(true[:, 0], found[:, 0])
        downbeats = [beats[beats[:, 1] == 1, 0] for beats in (true, found)]
        return {
            **{
                name: beat.f_measure(true[:, 0], found[:, 0], seconds)
                for name, seconds in f_measures(window).items()
            },
            "CMLt": correct,
            "AMLt": allowed,
            "downbeat F": beat.f_measure(*downbeats, window) if len(downbeats[0]) else math.nan,
            "lock s": lock_time(truth[:, 0], estimate[:, 0], truth[0, 0], window)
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
    """Score chords as the share of time for which they are right.

    Args:
        truth: Spans in order of time, in Harte syntax. Those labelled `X` are left out.
        estimate: The chords that were found. Where it has none, it counts as `N`.

    Returns:
        mir_eval's `majmin`, which compares triads, and `root`. NaN if no span can be compared.

    Raises:
        RobotDancerError: If a label is not in Harte syntax.

    Example:
        >>> truth = [Span(0, 3, "C:maj"), Span(3, 4, "C:min")]
        >>> float(score_chords(truth, [Span(0, 4, "C:maj")])["majmin"])
        0.75
    """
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
    """Score a key.

    Args:
        truth: The annotated key.
        estimate: The key that was found.

    Returns:
        `right`, 0 or 1; and `MIREX`, which also gives 0.5 for the fifth above, 0.3 for the
        relative key and 0.2 for the parallel one.

    Example:
        >>> score_key(Key.from_label("C"), Key.from_label("Am"))
        {'right': 0.0, 'MIREX': 0.3}
    """
    from mir_eval import key

    return {
        "right": float(truth == estimate),
        "MIREX": key.weighted_score(truth.label, estimate.label),
    }


def score_pitches(truth: PitchFrames, estimate: PitchFrames) -> dict[str, float]:
    """Score pitches frame by frame. One within 50 cents of a true pitch is right.

    Args:
        truth: The annotated frames, at whose times the estimate is sampled.
        estimate: The frames that were found. Any pitch after the truth's last frame is wrong,
            since a MIDI file ends with its notes.

    Returns:
        `F`, `precision`, `recall` and `accuracy`, each from 0 to 1.

    Example:
        >>> truth = PitchFrames(np.zeros(1), [np.array([220.0, 330.0])])
        >>> float(score_pitches(truth, PitchFrames(np.zeros(1), [np.array([221.0])]))["recall"])
        0.5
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
