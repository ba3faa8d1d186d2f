"""What the partials of notes tell the beat network. Training uses this same code.

A crowd hides a soft note's attack, and fills the semitone band around it. But the note's partials
still stand out in a fine spectrum, they last longer than a syllable's, they come back, and they
lie on a scale. So they show both that there is music, and when its notes change.
"""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.spectra import BandSpectra
from robot_dancer.beat.network.network_input import FRAMES_PER_STEP, HOP, WINDOW
from robot_dancer.jit import vector_kernel

LONG_WINDOW = 2048  # samples: 128 ms, in bins of 7.8 Hz
_REACH = 10  # bins on each side, whose mean is the floor under a partial
# The bins at which bands meet: from 78 Hz to 3.7 kHz, which 8 kHz files have too.
_EDGES = np.array([10, 26, 50, 86, 146, 262, 478])
BINS = int(_EDGES[-1]) + _REACH
_BANDS = len(_EDGES) - 1
_BASS = 34  # bins under middle C

_LAGS = np.array([4, 8, 16])  # steps; the windows no longer overlap, and a syllable has ended
_RING = 17
_CHANGE_INPUTS, _LIKENESS_INPUTS = 4, 4  # for each band; the likenesses are also given averaged
_BAND_INPUTS = _CHANGE_INPUTS + 2 * _LIKENESS_INPUTS
# For each step: averages over about 0.1, 0.3, 2 and 4 s.
_NOW, _NOTE, _BAR, _PHRASE = (np.float32(each) for each in (0.4, 0.13, 0.02, 0.01))
_NOISE = np.float32(0.3)  # of the floor; smaller changes are chance
_HIGHEST = np.float32(4)  # times the floor, so that one loud partial does not drown the others

_CHROMA = _BANDS * _BAND_INPUTS
_CHANGES = _CHROMA + 24
_TUNING = _CHANGES + 4
PARTIAL_INPUTS = _TUNING + 2

_KEYS = 69 + 12 * np.log2(np.arange(BINS).clip(1) * RATE / LONG_WINDOW / 440)
_CLASSES = np.rint(_KEYS).astype(np.int64) % 12 + 12 * (np.arange(BINS) >= _BASS)
_GRID = np.array([np.cos(2 * np.pi * _KEYS), np.sin(2 * np.pi * _KEYS)], np.float32)


class Memory(NamedTuple):
    """What is kept of one stream. A height is a bin's amplitude over its floor, less one.

    Attributes:
        floors: [BINS], the recent amplitude around each bin.
        earlier: [BINS], the last step's amplitudes.
        now: [BINS], heights over the last 0.1 s.
        note: [BINS], heights over the 0.3 s before that.
        phrase: [BINS], heights over the last 4 s.
        ring: [_RING, BINS], recent heights less `phrase`, as a hum is like its past too.
        likenesses: [bands, _LIKENESS_INPUTS], over the last 2 s.
        chromas: [(0.3 s, 0.8 s), (bass, treble), 12].
        tuning: [(low, high), (cosine, sine)] of where in its semitone each partial lies.
        steps: [1], how many have been heard.
    """

    floors: Floats
    earlier: Floats
    now: Floats
    note: Floats
    phrase: Floats
    ring: Floats
    likenesses: Floats
    chromas: Floats
    tuning: Floats
    steps: Ints


def first_memory() -> Memory:
    """Return the memory at the start of a stream."""
    shapes = [*[(BINS,)] * 5, (_RING, BINS), (_BANDS, _LIKENESS_INPUTS), (2, 2, 12), (2, 2)]
    floors, earlier, now, note, phrase, ring, likenesses, chromas, tuning = (
        np.zeros(shape, np.float32) for shape in shapes
    )
    steps = np.zeros(1, np.int64)
    return Memory(floors, earlier, now, note, phrase, ring, likenesses, chromas, tuning, steps)


@vector_kernel
def _compressed(value: float) -> float:
    return float(value / np.sqrt(np.float32(1) + abs(value)))


@vector_kernel
def _whiten(amplitudes: Floats, floors: Floats, pace: float, heights: Floats) -> None:
    """Follow the floor under each bin, and give each bin's height over it; noise averages 0."""
    sums, f = np.empty(BINS + 1, np.float32), np.float32
    sums[0] = 0
    for index in range(BINS):
        sums[index + 1] = sums[index] + amplitudes[index]
    # An empty band of a clean recording has peaks too, which nobody hears.
    least = f(0.03 / BINS) * sums[BINS] + f(1e-8)
    for index in range(_REACH, BINS - _REACH):
        near = (sums[index + _REACH + 1] - sums[index - _REACH]) * f(1 / (2 * _REACH + 1))
        floors[index] += f(pace) * (near + least - floors[index])
        heights[index] = min((amplitudes[index] + least) / (near + least), _HIGHEST) - f(1)


@vector_kernel
def _changes(amplitudes: Floats, band: int, memory: Memory, row: Floats) -> None:
    """Give how much a band's partials start, end and are struck again, and how peaked it is."""
    floors, earlier, now, note, phrase = memory[:5]
    f, one = np.float32, np.uint64(1)
    starts = ends = strikes = peaks = f(0)
    for index in range(np.uint64(_EDGES[band]), np.uint64(_EDGES[band + 1])):
        held = max(note[index], f(0.7) * max(note[index - one], note[index + one]), f(0))
        starts += max(now[index] - held - _NOISE, f(0)) ** 2
        ends += max(note[index] - max(now[index], f(0)) - f(0.5) * _NOISE, f(0)) ** 2
        rise = (amplitudes[index] - earlier[index]) / (amplitudes[index] + floors[index])
        strikes += max(phrase[index] + now[index] - _NOISE, f(0)) * max(rise, f(-0.3))
        peaks += now[index] * now[index]
    size = np.sqrt(f(_EDGES[band + 1] - _EDGES[band]))
    row[0], row[1] = 4 * np.sqrt(starts / size) - 0.7, 4 * np.sqrt(ends / size) - 0.7
    row[2], row[3] = _compressed(12 * strikes / size), 4 * np.sqrt(peaks) / size - 1.8


@vector_kernel
def _likenesses(heights: Floats, band: int, memory: Memory, row: Floats) -> None:
    """Give how like its past a band is, at each lag and over the phrase; now, and on average."""
    step, means = memory.steps[0], memory.likenesses[band]
    for lag in range(_LIKENESS_INPUTS):
        new, old, gain = heights, memory.phrase, 3.0
        if lag < len(_LAGS):
            new, old, gain = (
                memory.ring[step % _RING],
                memory.ring[(step - _LAGS[lag]) % _RING],
                1.5,
            )
        total = np.float32(0)
        for index in range(np.uint64(_EDGES[band]), np.uint64(_EDGES[band + 1])):
            total += new[index] * old[index]
        row[lag] = _compressed(gain * total / np.sqrt(_EDGES[band + 1] - _EDGES[band]))
        means[lag] += _BAR * (row[lag] - means[lag])
        row[_LIKENESS_INPUTS + lag] = 2 * means[lag]


@vector_kernel
def _chords(memory: Memory, row: Floats) -> None:
    """Give the bass's and the treble's chroma, and how far each is from its recent past."""
    chroma, f = row[_CHROMA:_CHANGES], np.float32
    chroma[:] = 0
    for index in range(_EDGES[0], _EDGES[-2]):
        chroma[_CLASSES[index]] += max(memory.now[index] - _NOISE, f(0))
    for register in range(2):
        notes = chroma[12 * register : 12 * register + 12]
        mean = notes.mean()
        for note in range(12):
            notes[note] = _compressed(notes[note] - mean)
        for slow in range(2):
            past, change = memory.chromas[slow, register], f(0)
            for note in range(12):
                change += notes[note] * (notes[note] - past[note])
                past[note] += (f(0.4) * _NOTE if slow else _NOTE) * (notes[note] - past[note])
            row[_CHANGES + 2 * register + slow] = _compressed(float(change)) - 1


@vector_kernel
def _temperament(memory: Memory, row: Floats) -> None:
    """Give how well the low and the high partials keep to one equal temperament, of any pitch."""
    for high in range(2):
        mean = memory.tuning[high]
        for axis in range(2):
            along = np.float32(0)
            for index in range(np.uint64(_EDGES[2 + 2 * high]), np.uint64(_EDGES[4 + high])):
                along += memory.now[index] * _GRID[axis, index]
            mean[axis] += _PHRASE * (along - mean[axis])
        row[_TUNING + high] = np.sqrt(np.hypot(mean[0], mean[1])) - 1


@vector_kernel
def partial_input(powers: Floats, memory: Memory) -> Floats:
    """Map fine spectra [steps, BINS] to [steps, PARTIAL_INPUTS], updating `memory`."""
    rows, heights = np.empty((len(powers), PARTIAL_INPUTS), np.float32), np.zeros(BINS, np.float32)
    floors, earlier, now, note, phrase, ring = memory[:6]
    for number, row in enumerate(rows):
        amplitudes, step = np.sqrt(powers[number]), memory.steps[0]
        # At the start of a stream, the averages are of what there is.
        _whiten(amplitudes, floors, float(max(_NOTE, 1 / (step + 1))), heights)
        pace, newest = np.float32(max(_PHRASE, 1 / (step + 26))), ring[step % _RING]
        for index in range(BINS):
            now[index] += _NOW * (heights[index] - now[index])
            newest[index] = heights[index] - phrase[index]
        for band in range(_BANDS):
            _changes(amplitudes, band, memory, row[band * _BAND_INPUTS :])
            _likenesses(heights, band, memory, row[band * _BAND_INPUTS + _CHANGE_INPUTS :])
        _chords(memory, row)
        _temperament(memory, row)
        delayed = ring[(step - 3) % _RING]  # so that a new note is not measured against itself
        for index in range(BINS):
            note[index] += _NOTE * (delayed[index] + phrase[index] - note[index])
            phrase[index] += pace * delayed[index]
            earlier[index] = amplitudes[index]
        memory.steps[0] += 1
    return rows


class Partials:
    """Turns one stream's samples into a row for each step. Its window ends where the step does."""

    def __init__(self) -> None:
        self._spectra = BandSpectra(np.eye(BINS, LONG_WINDOW // 2 + 1), FRAMES_PER_STEP * HOP)
        self._spectra.process(np.zeros((LONG_WINDOW - WINDOW) // 2 - HOP, np.float32))
        self._memory = first_memory()

    def process(self, samples: Floats) -> Floats:
        """Return [steps, PARTIAL_INPUTS] for the steps that these 16 kHz samples complete."""
        return partial_input(self._spectra.process(samples), self._memory)
