"""Record single notes of many instruments: those of soundfonts, and invented ones."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from rich.progress import track

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.scale import hertz
from robot_dancer.devices.soundfont import play_notes

PITCHES = np.arange(25, 104, 3)
SECONDS = 1.6
LENGTH = int(SECONDS * RATE)
# Drums, effects, bells and organs in several octaves have no one pitch.
PROGRAMS = [
    program for program in [*range(86), 87, 89, 90, 91, 104, 105, 106, 107, 108, 109, 110, 111]
    if program not in (9, 14, 16, 17, 18, 19, 31, 47, 55)
]  # fmt: skip
INVENTED = 128


def _has_pitch(note: Floats, pitch: int) -> bool:
    """Tell whether the note's power lies on the pitch's overtones, and not on even ones only."""
    power = abs(np.fft.rfft(note[: RATE // 2] * np.hanning(RATE // 2))) ** 2
    harmonic = np.fft.rfftfreq(RATE // 2, 1 / RATE) / hertz(pitch)
    nearest = np.round(harmonic)
    on = (nearest > 0) & (abs(harmonic - nearest) < np.minimum(0.3, 0.035 * harmonic + 0.04))
    odd = on & (nearest % 2 == 1)
    return bool(power[on].sum() > 0.85 * power.sum() and power[odd].sum() > 0.08 * power.sum() > 0)


def _invented(rng: np.random.Generator) -> Iterator[Floats]:
    """Yield a bowed, blown or sung instrument: a buzz through a few resonances, with breath."""
    times = np.arange(LENGTH) / RATE
    slope, even = rng.uniform(0.2, 1.8), rng.choice([1, 1, 1, 0.4, 0.08])
    centres, heights = rng.uniform(8.3, 12, 4), rng.uniform(0, 18, 4)
    widths, low_cut = rng.uniform(0.1, 0.5, 4), rng.uniform(6, 9)
    roughness, breath = rng.uniform(1, 6), 10 ** rng.uniform(-3, -1.3)
    knots = np.linspace(0, SECONDS, 14)
    for pitch in PITCHES:
        orders = np.arange(1, min(40, int(7600 / hertz(pitch))) + 1)
        octaves = np.log2(orders * hertz(pitch))
        gain = heights @ np.exp(-0.5 * ((octaves - centres[:, None]) / widths[:, None]) ** 2)
        gain += rng.normal(0, roughness, len(orders)) - 12 * np.maximum(0, low_cut - octaves)
        weights = 10 ** (gain / 20) * orders**-slope * np.where(orders % 2 | (orders > 6), 1, even)
        cycles = np.cumsum(1 + np.interp(times, knots, rng.normal(0, 0.0015, len(knots))))
        place = (cycles * hertz(pitch) / RATE % 1 * 4096).astype(int)
        phases = np.exp(2j * np.pi * rng.random(len(orders)))
        loud, soft = (
            np.fft.irfft(np.append(0, weights * phases * orders**-dull), 4096)[place]
            for dull in (0, 1.2)
        )
        attack = 1 - np.exp(-times / rng.uniform(0.008, 0.05))
        force = attack * np.interp(times, knots, rng.uniform(0.6, 1, len(knots)))
        note = attack * (force * loud + (1 - force) * soft)
        yield note + breath * note.std() * rng.standard_normal(LENGTH)


def main() -> None:
    """Write NAME.sounds.npy [instruments, PITCHES, LENGTH] and NAME.programs.npy.

    A note that has the wrong pitch, or none, is left silent.
    """
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--soundfonts", type=Path, nargs="+", required=True)
    parser.add_argument("--invented", type=int, default=160)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="NAME")
    arguments = parser.parse_args()
    rng, sounds, programs = np.random.default_rng(0), [], []

    def keep(notes: Floats, program: int) -> None:
        loudness = notes[:, : RATE // 4].std(axis=1, keepdims=True) + 1e-9
        sounds.append((notes * 3000 / loudness).clip(-32767, 32767).astype(np.int16))
        programs.append(program)

    for soundfont in track(list(dict.fromkeys(arguments.soundfonts)), "Recording"):
        wanted = [(program, int(pitch)) for program in PROGRAMS for pitch in PITCHES]
        recorded = play_notes(soundfont, wanted, SECONDS).reshape(len(PROGRAMS), len(PITCHES), -1)
        for program, notes in zip(PROGRAMS, recorded, strict=True):
            valid = np.array([_has_pitch(*pair) for pair in zip(notes, PITCHES, strict=True)])
            if valid.sum() > 10:
                keep(notes * valid[:, None], program)
    for _ in track(range(arguments.invented), "Inventing"):
        keep(np.array(list(_invented(rng))), INVENTED)
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    np.save(f"{arguments.output}.programs.npy", np.array(programs))
    np.save(f"{arguments.output}.sounds.npy", np.array(sounds))


if __name__ == "__main__":
    main()
