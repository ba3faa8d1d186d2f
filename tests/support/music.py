"""Inputs with known answers, and ways to compare results."""

from dataclasses import replace

import mir_eval
import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.scale import hertz
from robot_dancer.beat import Beat
from robot_dancer.chain import track_beats
from robot_dancer.harmony import Chord, Harmony
from robot_dancer.settings import Settings


def blocks_of(samples, rate, sizes=(4096,), start=0.0):
    """Cut samples into blocks, going round the given sizes."""
    position, turn = 0, 0
    while position < len(samples):
        size = sizes[turn % len(sizes)]
        yield AudioBlock(start + position / rate, rate, samples[position : position + size])
        position, turn = position + size, turn + 1


def played(notes, seconds, cents=0.0, rate=16_000):
    """Return a reedy instrument playing (start, end, MIDI note)."""
    clock = np.arange(int(seconds * rate)) / rate
    sound = np.zeros(len(clock))
    for start, end, key in notes:
        level = np.clip(np.minimum(clock - start, end - clock) / 0.015, 0, 1)
        phase = 2 * np.pi * hertz(key + cents / 100) * clock[level > 0]
        sound[level > 0] += level[level > 0] * sum(
            np.sin(n * phase + n * key) / n for n in range(1, 8)
        )
    return (0.05 * sound).astype(np.float32)


def sung(keys, cents, swings=5.5, rate=16_000):
    """Return a vowel on each MIDI note for a second, with a vibrato of ±cents, and a breath."""
    clock, notes = np.arange(rate) / rate, []
    for number, key in enumerate(keys):
        frequency = hertz(key + cents / 100 * np.sin(2 * np.pi * swings * clock + number))
        phase = 2 * np.pi * np.cumsum(frequency) / rate
        vowel = sum(
            np.sin(n * phase) / n * (0.3 + 2 / (1 + ((n * frequency - 750) / 200) ** 2))
            for n in range(1, 8)
        )
        notes += [vowel * np.clip(np.minimum(clock, 1 - clock) / 0.03, 0, 1), np.zeros(rate // 10)]
    return (0.05 * np.concatenate(notes)).astype(np.float32)


def beats_of(blocks, frames=(), method="default", **tracker):
    settings = Settings().with_beat_method(method).changed("beat_tracker", **tracker)
    return list(track_beats(blocks, frames, settings))


def times(beats):
    return np.array([beat.time for beat in beats])


def f_measure(truth, found, start=5.0, end=None):
    """Score between `start` and the last true beat; the tracker rightly announces past that."""
    end = truth[-1] + 0.1 if end is None else end
    found = found if isinstance(found, np.ndarray) else times(found)
    return mir_eval.beat.f_measure(
        *(each[(each > start) & (each < end)] for each in (truth, found))
    )


def announced(time, period, count=0, lead=0.25):
    return Beat(time=time, decided_at=time - lead, count=count, period=period)


def chord_before(beat, label, following=None):
    """A chord that is known when the beat is announced, perhaps with the next beat's."""
    decided = beat.decided_at - 0.1
    chord = Chord(decided - 0.5, decided - 0.1, decided, Harmony.from_label(label))
    if following:
        return replace(
            chord, next_time=beat.time + beat.period, next_harmony=Harmony.from_label(following)
        )
    return chord


def save_take(path, take):
    np.savez(path, times=take.times, positions=take.positions, joints=np.array(take.joints))
    return path
