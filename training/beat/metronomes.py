"""Metronomes, and plain patterns in any metre: the first things that people try."""

import argparse
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from training.beat.clips import write_clip
from training.beat.machines import drum_machine

_SECONDS = 24
_TIMES = np.arange(RATE // 2) / RATE


def _played(hits: list[tuple[float, Floats]]) -> Floats:
    sound = np.zeros(_SECONDS * RATE)
    for time, samples in hits:
        target = sound[round(time * RATE) :][: len(samples)]
        target += samples[: len(target)]
    return sound


def metronome(rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Return sound and its beats [N, (seconds, bar position)]. An accent is higher or louder."""
    times = np.arange(rng.uniform(0, 1), _SECONDS, 60 / np.exp(rng.uniform(*np.log([46, 230]))))
    metre, pitch = rng.choice([1, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5]), np.exp(rng.uniform(5.8, 8))
    positions = (np.arange(len(times)) + rng.integers(metre) * (rng.random() < 0.4)) % metre + 1
    length, noise = np.exp(rng.uniform(-6.5, -3)), rng.choice([0, 0, 0, 0.3, 3])
    envelope = np.exp(-_TIMES / length) if rng.random() < 0.75 else 1.0 * (2 * length > _TIMES)
    hiss, edge = noise * rng.standard_normal(len(_TIMES)), rng.choice([0.1, 0.1, 5])
    higher = rng.choice([1, 1.25, 1.33, 1.5, 1.5, 2]) if noise < 1 else 1
    louder = rng.uniform(1.5, 3) if higher == 1 else rng.choice([1, 1, 1.4, 2])
    plain, accent = (
        (np.tanh(edge * np.sin(2 * np.pi * pitch * ratio * _TIMES)) / np.tanh(edge) + hiss)
        * envelope
        for ratio in (1, higher)
    )
    hits = [
        (t, louder * accent if p == 1 else plain) for t, p in zip(times, positions, strict=True)
    ]
    return _played(hits), np.column_stack([times, positions * (metre > 1)])


def sparse_pattern(
    rng: np.random.Generator,
    metres: tuple[int, ...] = (2, 3, 4, 4, 5, 5, 5, 6, 7, 7),
    resting: float = 0.35,
) -> tuple[Floats, Floats]:
    """As `metronome`: a few drums and notes, with a share `resting` of beats without a drum."""
    metre, period = rng.choice(metres), 60 / rng.uniform(72, 175)
    times = np.arange(rng.uniform(0, 1), _SECONDS, period)
    noise = rng.standard_normal(len(_TIMES))
    sweep = rng.uniform(45, 90) * _TIMES + rng.uniform(0, 4) * (1 - np.exp(-_TIMES * 30))
    shell = rng.choice([0, 0.2, 0.5]) * np.sin(2 * np.pi * rng.uniform(120, 320) * _TIMES)
    kick = (np.sin(2 * np.pi * sweep) + shell) * np.exp(-_TIMES / rng.uniform(0.03, 0.15))
    brushed = 1 - np.exp(-_TIMES / rng.choice([0.0005, 0.0005, 0.01, 0.03]))
    snare = rng.uniform(0.2, 0.7) * noise * brushed * np.exp(-_TIMES / rng.uniform(0.02, 0.08))
    hat = rng.uniform(0.02, 0.2) * np.diff(noise, prepend=0) * np.exp(-_TIMES / 0.015)
    drums = [0, *rng.choice(3, metre - 1, p=(*np.array([5, 8]) / 13 * (1 - resting), resting))]
    if metre in (5, 7) and rng.random() < 0.5:  # in groups of two and three, as most such music is
        starts = np.cumsum(rng.permutation([3, 2, 2][: metre // 2])) % metre
        starts = np.append(starts, [metre - 1] * (rng.random() < 0.4))
        drums = [min(place, rng.integers(2)) if place in starts else 2 for place in range(metre)]
    hats, tune = rng.choice([0, 1, 1, 2]), rng.random(metre) < rng.choice([0, 0.4, 1])
    hits, fade, level = [], rng.uniform(0.08, 0.5), rng.uniform(0.1, 0.5)
    for count, time in enumerate(times):
        place = count % metre
        if place == 0:
            root = 110 * 2 ** (rng.integers(18) / 12)
        hits += [(time, (kick, snare)[drums[place]])] if drums[place] < 2 else []
        hits += [(time + step * period / hats, hat) for step in range(hats)]
        if tune[place] or (not hats and drums[place] == 2 and place % 2):
            angle = 2 * np.pi * root * rng.choice([1, 1.5, 2]) * _TIMES
            note = (np.sin(angle) + 0.4 * np.sin(2 * angle)) * np.exp(-_TIMES / fade)
            hits.append((time, level * note * np.minimum(1, 20 * (0.5 - _TIMES))))
    return _played(hits), np.column_stack([times, np.arange(len(times)) % metre + 1])


def main() -> None:
    """Write clips, each as .pcm with its .beats."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clips", type=int, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    kinds = [metronome] * 3 + [drum_machine] * 5 + [sparse_pattern]
    for number in range(arguments.clips):
        clip = kinds[number % len(kinds)](np.random.default_rng(number))
        write_clip(arguments.output / f"machine-{number:05}.pcm", *clip)


if __name__ == "__main__":
    main()
