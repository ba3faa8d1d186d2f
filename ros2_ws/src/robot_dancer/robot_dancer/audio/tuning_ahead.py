"""The tuning for methods that may look ahead, so that each song has its own from its start."""

import bisect
import cmath
import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio import tuning
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import NoteSpectra

_HOP = round(tuning.STEADY_STEP * RATE)
_REACH = round(tuning.MEMORY / tuning.STEADY_STEP)
"""Frames to either side that tell the tuning, if they are of the same song."""
_LATENESS = 3
"""Frames from a note's start until it counts as steady."""
_ALIKE = 0.1
"""Semitones within which a paper's method takes a stretch for one tuning."""


class _Scout:
    """Hears ahead, and keeps the evidence and the frames at which songs begin."""

    def __init__(self) -> None:
        self._spectra = NoteSpectra(_HOP)
        self._sums, self._starts = [np.zeros(3, complex)], [0]
        self._song, self._tuning = 0, 0.0

    def hear(self, samples: Floats) -> None:
        evidence = self._spectra.tuning_evidence(samples)
        first = len(self._sums)
        self._sums.extend(np.vstack([self._sums[-1], evidence[:, :3]]).cumsum(axis=0)[1:])
        for frame, began in enumerate(evidence[:, 3].real.tolist(), first):
            start = frame - round(began / tuning.STEADY_STEP) - _LATENESS
            if began and start > self._starts[-1]:
                self._starts.append(start)

    def stretches(self, start: int, end: int) -> Iterator[tuple[int, int, float]]:
        """Yield (first sample, end, tuning), cut where a song begins. Ask in order of time."""
        while start < end:
            frame = min(start // _HOP, len(self._sums) - 1)
            song = bisect.bisect_right(self._starts, frame) - 1
            first, *later = self._starts[song : song + 2]
            last = min(frame + _REACH, *later, len(self._sums) - 1)
            firm, loose, heard = self._sums[last] - self._sums[max(first, frame - _REACH)]
            firm += tuning.DOUBT * cmath.exp(2j * cmath.pi * self._tuning)
            self._tuning = tuning.named(firm, loose, heard.real, self._tuning, song == self._song)
            self._song = song
            stop = min(end, later[0] * _HOP) if later else end
            yield start, stop, self._tuning
            start = stop


def with_tuning(chunks: Iterable[Floats]) -> Iterator[tuple[Floats, float]]:
    """Yield the same sound at RATE, each piece with the semitones by which it is sharp."""
    scout, waiting, heard, given = _Scout(), deque[Floats](), 0, 0
    for chunk in itertools.chain(chunks, [None]):
        if chunk is not None:
            scout.hear(chunk)
            waiting.append(chunk)
            heard += len(chunk)
        while waiting and (chunk is None or heard - given - len(waiting[0]) > _REACH * _HOP):
            samples = waiting.popleft()
            for start, end, semitones in scout.stretches(given, given + len(samples)):
                yield samples[start - given : end - given], semitones
            given += len(samples)


def in_each_tuning(
    samples: Floats, rate: int, hop: int, transform: Callable[[Floats, float], Floats]
) -> tuple[Floats, Floats]:
    """Transform each stretch of a whole sound at its own tuning.

    Args:
        samples: The sound.
        rate: Its samples a second.
        hop: Samples from one of the transform's frames to the next; the first is on sample 0.
        transform: Turns sound, and the semitones by which it is sharp, into frames.

    Returns:
        All the frames, and the tuning of each in semitones.
    """
    heard = samples if rate == RATE else soxr.resample(samples, rate, RATE)
    starts, tunings, position = [0], list[list[float]]([[]]), 0
    for piece, semitones in with_tuning(heard[at : at + RATE] for at in range(0, len(heard), RATE)):
        if tunings[-1] and abs(semitones - tunings[-1][0]) > _ALIKE:
            starts.append(position * rate // RATE // hop)
            tunings.append([])
        tunings[-1].append(semitones)
        position += len(piece)
    parts, each_frame, margin = [], [], rate // hop  # a second, so that no window sees a cut
    for start, end, values in zip(starts, [*starts[1:], len(samples) + 1], tunings, strict=True):
        first, semitones = max(0, start - margin), float(np.median(values or 0))
        frames = transform(samples[first * hop : (end + margin) * hop], semitones)
        parts.append(frames[start - first : end - first])
        each_frame.append(np.full(len(parts[-1]), semitones))
    return parts[0] if len(parts) == 1 else np.concatenate(parts), np.concatenate(each_frame)
