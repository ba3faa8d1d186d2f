"""Streaming spectra on a musical scale that follows the music's tuning."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.scale import LOWEST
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
_TUNING_MEMORY = 20.0
"""Seconds over which the tuning is averaged."""
_QUIETEST = 1e-6
"""The least reference level, -120 dBFS, so that silence is not amplified without end."""
_DYNAMIC_RANGE = 60.0
"""The reference level over the amplitude at which compression sets in: 36 dB."""
_TUNING_SLACK = 0.56
"""Semitones from A 440 that the tuning may reach before it is named from the other side."""
_TUNING_PITCHES = (48.0, 96.0)
"""Note numbers between which peaks tell the tuning. Lower ones are too coarsely measured."""
_TUNING_PEAKS = 0.1
"""Of the reference level. Weaker peaks, which may be noise, do not tell the tuning."""
_MAINS, _MAINS_SLACK = (50.0, 60.0), 0.004
"""Hz, and the share by which a grid strays. The nearest notes, G1 and B1, are 2 and 3 % off."""
_LEAST_PARTIAL, _MOSTLY_HUM = 0.1, 0.92
"""Of the loudest partial's amplitude; and of the power of those above that."""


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
def _retune(peaks: Floats, level: float, keep: float, state: Floats) -> None:
    """Take the circular mean of how far the peaks lie from whole note numbers."""
    state[2] *= keep
    state[3] *= keep
    for index in range(len(peaks)):
        pitch, share = peaks[index, 0], peaks[index, 1] / level
        if share > _TUNING_PEAKS and _TUNING_PITCHES[0] < pitch < _TUNING_PITCHES[1]:
            state[2] += share * np.cos(2 * np.pi * pitch)
            state[3] += share * np.sin(2 * np.pi * pitch)
    tuning = np.arctan2(state[3], state[2] + 1) / (2 * np.pi)
    # Near a quarter tone, keep to the side already chosen, or every name would flicker.
    nearest = tuning + np.rint(state[1] - tuning)
    state[1] = nearest if abs(nearest) < _TUNING_SLACK else tuning


@vector_kernel
def _is_hum(peaks: Floats, loudest: float) -> bool:
    """Tell whether the strong partials are overtones of the mains, which make a major triad."""
    for mains in _MAINS:
        hum = total = 0.0
        for index in range(len(peaks)):
            if peaks[index, 1] > _LEAST_PARTIAL * loudest:
                order = 440 * 2 ** ((peaks[index, 0] - 69) / 12) / mains
                apart = abs(order - np.rint(order))
                total += peaks[index, 1] ** 2
                hum += peaks[index, 1] ** 2 * (apart < 0.01 + min(_MAINS_SLACK * order, 0.06))
        if hum > _MOSTLY_HUM * total:
            return True
    return False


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


@vector_kernel
def _frames(
    long: Floats, short: Floats, period: float, shift: float, follow: bool, state: Floats
) -> tuple[Floats, Floats]:
    """`state` is (level, tuning, and the two parts of the tuning's running sum)."""
    views = np.zeros((len(long), VIEWS, BINS), np.float32)
    facts = np.empty((len(long), 3), np.float32)
    wide, narrow = np.empty(LONG // 2 + 1, np.float32), np.empty(SHORT // 2 + 1, np.float32)
    fine, quick = np.empty((LONG // 4, 2)), np.empty((SHORT // 4, 2))
    for frame in range(len(long)):
        state[0] = max(state[0] * np.exp(-period / _LEVEL_MEMORY), _QUIETEST)
        floor = state[0] / _DYNAMIC_RANGE / 8
        fine_count = _peaks(long[frame], wide, floor, fine)
        quick_count = _peaks(short[frame], narrow, floor, quick)
        loudest = max(narrow[4:])
        state[0] = max(state[0], loudest)
        if follow:
            _retune(fine[:fine_count], state[0], np.exp(-period / _TUNING_MEMORY), state)
        lowest = LOWEST - 1 / STEPS + state[1] + shift
        _spread(fine[:fine_count], lowest, views[frame, 0])
        _spread(quick[:quick_count], lowest, views[frame, 1])
        _envelope(wide, lowest, views[frame, 2])
        gain, one = np.float32(_DYNAMIC_RANGE / state[0]), np.float32(1)
        for view in range(VIEWS):
            for index in range(BINS):
                ratio = views[frame, view, index] * gain
                views[frame, view, index] = np.sqrt(np.sqrt(ratio + one)) - one
        facts[frame, 0], facts[frame, 1] = 20 * np.log10(loudest + 1e-9), state[1]
        facts[frame, 2] = _is_hum(fine[:fine_count], loudest)
    return views, facts


class NoteSpectra:
    """Compressed spectra, relative to the loudest recent partial.

    Frame n holds the sound up to sample (n + 1) * hop. Given a `tuning` in semitones, the scale
    stays there; otherwise it follows the last 20 s of music. Given `own`, the overtones of
    whatever the robot sings are flagged.
    """

    def __init__(
        self, hop: int, tuning: float | None = None, transpose: int = 0, own: OwnSound | None = None
    ) -> None:
        self._own, self._count = own, 0
        self._hop, self._follow, self._transpose = hop, tuning is None, transpose
        self._state = np.array([0, tuning or 0, 0, 0], float)
        self._unread = np.zeros(LONG - hop, np.float32)

    @property
    def tuning(self) -> float:
        """Semitones by which the music is above A 440."""
        return float(self._state[1])

    def tune_to(self, samples: Floats) -> None:
        """Take the tuning from sound that is still to come. For whole files only."""
        opening = NoteSpectra(LONG // 2)
        opening.process(samples)
        self._state[2:] = opening._state[2:] * LONG / 2 / self._hop
        self._state[1] = np.arctan2(self._state[3], self._state[2] + 1) / (2 * np.pi)

    def process(self, samples: Floats, origin: float = 0.0) -> tuple[Floats, Floats]:
        """Return [frames, VIEWS, BINS], and [frames, (loudest partial in dBFS, tuning, is hum)].

        `origin` is the time of the stream's first sample.
        """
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
        shift = -float(self._transpose)
        views, facts = _frames(long, short, self._hop / RATE, shift, self._follow, self._state)
        if self._own:
            for frame, tuning in zip(views, facts[:, 1].tolist(), strict=True):
                self._count += 1
                end = origin + self._count * self._hop / RATE
                for pitch in self._own.pitches(end - VOICE_LINGERS, end):
                    mark_note(frame, pitch - tuning)
        return views, facts


def tuning_of(samples: Floats) -> float:
    """Return the semitones, from -0.5 to 0.5, by which some seconds of music are sharp."""
    spectra = NoteSpectra(LONG // 2)
    spectra.tune_to(samples)
    return spectra.tuning


def mark_note(views: Floats, pitch: float) -> None:
    """Flag a note's overtones in spectra [..., VIEWS, BINS], by a value that no sound gives.

    `pitch` is on the tuned scale. The peaks stay, as the music may have the same note.
    """
    centres = np.round(1 + STEPS * (pitch - LOWEST + 12 * np.log2(np.arange(1, 25)))).astype(int)
    bins = (centres[:, None] + np.arange(-1, 2)).ravel()
    views[..., 2, bins[(bins >= 0) & (bins < BINS)]] = -1
