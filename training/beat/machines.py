"""Metronomes and drum machines: the first things that people try, and unlike any soundfont."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE

_SECONDS = 30
_TIMES = np.arange(RATE // 2) / RATE


def drum_machine(rng: np.random.Generator, *, chords: bool = True) -> tuple[Floats, Floats]:
    """Return 30 s of sound and its beats [N, (seconds, bar position)]."""
    period, metre = 60 / np.exp(rng.uniform(np.log(58), np.log(205))), rng.choice([3, 4, 4, 4, 4])
    sound = np.zeros(_SECONDS * RATE)

    def hit(tone: Floats, decay: float) -> Floats:
        return np.asarray(tone * np.exp(-_TIMES / decay) * rng.uniform(0.4, 1))

    def add(time: float, samples: Floats) -> None:
        target = sound[int(time * RATE) :][: len(samples)]
        target += samples[: len(target)]

    noise, pitch = rng.standard_normal(len(_TIMES)), rng.uniform(400, 3000)
    sweep = rng.uniform(45, 90) * _TIMES + rng.uniform(0, 4) * (1 - np.exp(-_TIMES * 30))
    kick = hit(np.sin(2 * np.pi * sweep), rng.uniform(0.03, 0.15))
    snare = hit(0.5 * noise + rng.random() * 0.5 * np.sin(1200 * _TIMES), rng.uniform(0.02, 0.08))
    hat = hit(np.diff(noise, prepend=0) * rng.uniform(0, 0.2), rng.uniform(0.005, 0.03))
    click = hit(
        noise if rng.random() < 0.3 else np.sin(2 * np.pi * pitch * _TIMES),
        rng.uniform(0.001, 0.03),
    )
    metronome, every_beat, accent = rng.random() < 0.3, rng.random() < 0.25, rng.choice([1, 1, 2])
    hats, chord_beats = rng.choice([1, 2, 2, 2, 4 if period > 0.45 else 2]), rng.choice([1, metre])
    harmony, overtones, fade = (
        rng.choice([0, 0.03, 0.1]) * chords,
        rng.integers(1, 6),
        rng.choice([0.3, 1, 99]),
    )
    times = np.arange(rng.uniform(0, 1), _SECONDS, period)
    positions = np.arange(len(times)) % metre + 1
    held = np.arange(int(chord_beats * period * RATE)) / RATE
    for time, position in zip(times, positions, strict=True):
        if position == 1:
            notes = rng.integers(52, 64) + np.array([-12, 0, rng.choice([3, 4]), 7])
            partials = np.outer(
                440 * 2 ** ((notes - 69) / 12), np.arange(1, overtones + 1)
            ).reshape(-1, 1)
            waves = (
                np.sin((2 * np.pi * partials * held).astype(np.float32)) * partials.min() / partials
            )
            chord = (
                harmony * 2 * waves.sum(axis=0) * np.exp(-held / fade) * np.minimum(1, held * 100)
            )
        if (position - 1) % chord_beats == 0:
            add(time, chord)
        if metronome:
            add(time, click * (accent if position == 1 else 1))
            continue
        backbeat = position % 2 == 0 or (metre == 3 and position == 3)
        add(time, snare + kick * every_beat if backbeat else kick)
        for step in range(hats):
            add(time + step * period / hats, hat)
    return sound, np.column_stack([times, positions * (not metronome or accent > 1 or harmony > 0)])


def drums_alone(count: int) -> Floats:
    """Return [count, samples] with no chords in them."""
    rng = np.random.default_rng(0)
    return np.array([drum_machine(rng, chords=False)[0] for _ in range(count)], np.float32)
