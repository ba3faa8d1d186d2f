"""Streaming spectra on a musical scale that follows the music's tuning."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Bools, Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.hum import is_hum, no_music_yet
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.scale import LOWEST
from robot_dancer.audio.tuning import (
    TUNING,
    Sums,
    empty_traces,
    evidence_in,
    follow,
    mark_steady,
    new_follower,
)
from robot_dancer.jit import vector_kernel

STEPS = 3
"""Bins in a semitone. Bin 1 is on the piano's lowest key."""
BINS = 99 * STEPS
VIEWS = 3
"""The long window's peaks, the short window's peaks, and the long window's whole spectrum."""
LONG, SHORT = 4096, 2048
"""Samples in the two transforms: one parts low notes, and the other times their starts."""
SILENCE_LEVEL = -85.0
"""No note is heard while the loudest partial is below this, in dBFS."""
VOICE_LINGERS = 0.28
"""Seconds for which a sung note stays in the long window and the room."""

_LEVEL_MEMORY = 3.0
"""Seconds in which the reference level falls by 1/e, so that a quiet passage is heard."""
_QUIETEST = 1e-6
"""The least reference level, -120 dBFS, so that silence is not amplified without end."""
_DYNAMIC_RANGE = 60.0
"""The reference level over the amplitude at which compression sets in: 36 dB."""


def _window(size: int, length: int, fall: int) -> Floats:
    """Rise slowly and fall fast, so that the newest sound counts. A unit sine peaks at one."""
    rise = length - fall
    window = np.concatenate(
        [np.zeros(size - length), np.hanning(2 * rise)[:rise], np.hanning(2 * fall)[fall:]]
    )
    return np.asarray(2 * window / window.sum(), np.float32)


_WINDOWS = (_window(LONG, LONG, 1024), _window(SHORT, 1536, 512))


# Loading a kernel that uses np.round or an array's max would import scipy.linalg, for 0.1 s.
@vector_kernel
def _peaks(spectrum: Floats, magnitudes: Floats, floor: float, found: Floats) -> int:
    """Fill `magnitudes` and `found` [N, (note number, amplitude)]; return how many were found."""
    for index in range(len(magnitudes)):
        magnitudes[index] = np.sqrt(spectrum[2 * index] ** 2 + spectrum[2 * index + 1] ** 2)
    count, spacing = 0, RATE / 2 / (len(magnitudes) - 1)
    for index in range(2, len(magnitudes) - 1):
        below, top, above = magnitudes[index - 1], magnitudes[index], magnitudes[index + 1]
        if top > floor and top > below and top >= above:
            place = index + 0.5 * (below - above) / (below - 2 * top + above)
            found[count, 0] = 69 + 12 * np.log2(np.float32(place * spacing / 440))
            found[count, 1] = top
            count += 1
    return count


@vector_kernel
def _spread(peaks: Floats, lowest: float, row: Floats) -> None:
    for index in range(len(peaks)):
        place = (peaks[index, 0] - lowest) * STEPS
        if 0 <= place < BINS - 1:
            below = int(place)
            row[below] += peaks[index, 1] * (below + 1 - place)
            row[below + 1] += peaks[index, 1] * (place - below)


@vector_kernel
def _envelope(magnitudes: Floats, lowest: float, row: Floats) -> None:
    """Interpolate where our bins are finer than the FFT's, and take the largest elsewhere."""
    half_step = 2 ** (1 / 24 / STEPS)
    place = 440 * 2 ** ((lowest - 69) / 12) * LONG / RATE
    for index in range(BINS):
        if place * half_step < len(magnitudes) - 1:
            below = int(place)
            value = magnitudes[below] * (below + 1 - place)
            value += magnitudes[below + 1] * (place - below)
            for other in range(int(place / half_step) + 1, int(place * half_step) + 1):
                value = max(value, magnitudes[other])
            row[index] = value
        place *= half_step * half_step


class _Memory(NamedTuple):
    """What one frame leaves for the next. `gauge` is (reference level, frames so far)."""

    gauge: Floats
    traces: Bools
    follower: Sums
    rivals: Sums
    music: Floats


@vector_kernel
def _frames(
    long: Floats,
    short: Floats,
    period: float,
    shift: float,
    fixed: float,
    memory: _Memory,
    views: Floats,
) -> tuple[Floats, Sums]:
    """Fill `views`, if it has any frames, and return the facts and the tuning's evidence.

    `fixed` is the tuning, or NaN to follow the music's.
    """
    facts, gauge = np.zeros((len(long), 3), np.float32), memory.gauge
    evidence = np.zeros((len(long), 4), np.complex128)
    wide, narrow = np.empty(LONG // 2 + 1, np.float32), np.empty(SHORT // 2 + 1, np.float32)
    fine, quick = np.empty((LONG // 4, 2)), np.empty((SHORT // 4, 2))
    steady = np.empty(LONG // 4, np.bool_)
    for frame in range(len(long)):
        level = max(gauge[0] * np.exp(-period / _LEVEL_MEMORY), _QUIETEST)
        floor = level / _DYNAMIC_RANGE / 8
        fine_peaks = fine[: _peaks(long[frame], wide, floor, fine)]
        quick_peaks = quick[: _peaks(short[frame], narrow, floor, quick)]
        loudest = max(narrow[4:])
        gauge[0] = level = max(level, loudest)
        mark_steady(fine_peaks, quick_peaks, level, int(gauge[1]), memory.traces, steady)
        gauge[1] += 1
        hum, tuning = is_hum(fine_peaks, steady, loudest, period, memory.music), fixed
        if np.isnan(fixed):
            firm, loose, heard = evidence_in(fine_peaks, steady, level, period * (not hum))
            evidence[frame, 0], evidence[frame, 1], evidence[frame, 2] = firm, loose, heard
            evidence[frame, 3] = follow(firm, loose, heard, period, memory.follower, memory.rivals)
            tuning = memory.follower[TUNING].real
        facts[frame, 0], facts[frame, 1], facts[frame, 2] = (
            20 * np.log10(loudest + 1e-9),
            tuning,
            hum,
        )
        if not len(views):
            continue
        lowest = LOWEST - 1 / STEPS + tuning + shift
        _spread(fine_peaks, lowest, views[frame, 0])
        _spread(quick_peaks, lowest, views[frame, 1])
        _envelope(wide, lowest, views[frame, 2])
        gain, one = np.float32(_DYNAMIC_RANGE / level), np.float32(1)
        for view in range(VIEWS):
            for index in range(BINS):
                ratio = views[frame, view, index] * gain
                views[frame, view, index] = np.sqrt(np.sqrt(ratio + one)) - one
    return facts, evidence


class NoteSpectra:
    """Compressed spectra, relative to the loudest recent partial.

    Frame n holds the sound up to sample (n + 1) * hop. Given `own`, the overtones of whatever the
    robot sings are flagged.

    Attributes:
        tuning: The semitones above A 440 at which the scale stays; None follows the music.
    """

    def __init__(
        self, hop: int, tuning: float | None = None, transpose: int = 0, own: OwnSound | None = None
    ) -> None:
        self.tuning, self._own, self._count = tuning, own, 0
        self._hop, self._transpose = hop, transpose
        self._memory = _Memory(
            np.zeros(2), empty_traces(hop / RATE), *new_follower(), no_music_yet()
        )
        self._unread = np.zeros(LONG - hop, np.float32)

    def _heard(self, samples: Floats, *, drawn: bool) -> tuple[Floats, Floats, Sums]:
        from scipy.fft import rfft  # in single precision, and three times as fast as NumPy's

        unread = np.concatenate([self._unread, samples], dtype=np.float32)
        count = max(0, (len(unread) - LONG) // self._hop + 1)
        strides = (self._hop * unread.itemsize, unread.itemsize)
        frames: Floats = np.ndarray((count, LONG), np.float32, unread, strides=strides)
        self._unread = unread[count * self._hop :].copy()
        long, short = (
            np.ascontiguousarray(rfft(frames[:, -len(window) :] * window)).view(np.float32)
            for window in _WINDOWS
        )
        views = np.zeros((count * drawn, VIEWS, BINS), np.float32)
        shift, fixed = (
            -float(self._transpose),
            np.nan if self.tuning is None else float(self.tuning),
        )
        return views, *_frames(long, short, self._hop / RATE, shift, fixed, self._memory, views)

    def tuning_evidence(self, samples: Floats) -> Sums:
        """Return only what `tuning.follow` took and gave: [frames, (firm, loose, heard, began)]."""
        return self._heard(samples, drawn=False)[2]

    def process(self, samples: Floats, origin: float = 0.0) -> tuple[Floats, Floats]:
        """Return [frames, VIEWS, BINS], and [frames, (loudest partial in dBFS, tuning, is hum)].

        `origin` is the time of the stream's first sample.
        """
        views, facts, _ = self._heard(samples, drawn=True)
        if self._own:
            for frame, tuning in zip(views, facts[:, 1].tolist(), strict=True):
                self._count += 1
                end = origin + self._count * self._hop / RATE
                for pitch in self._own.pitches(end - VOICE_LINGERS, end):
                    mark_note(frame, pitch - tuning)
        return views, facts


def amplitudes(view: Floats) -> Floats:
    """Undo the spectra's compression."""
    return np.asarray(np.square(np.square(view + 1)) - 1)


def mark_note(views: Floats, pitch: float) -> None:
    """Flag a note's overtones in spectra [..., VIEWS, BINS], by a value that no sound gives.

    `pitch` is on the tuned scale. The peaks stay, as the music may have the same note.
    """
    centres = np.round(1 + STEPS * (pitch - LOWEST + 12 * np.log2(np.arange(1, 25)))).astype(int)
    bins = (centres[:, None] + np.arange(-1, 2)).ravel()
    views[..., 2, bins[(bins >= 0) & (bins < BINS)]] = -1
