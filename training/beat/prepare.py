"""Turn clips into a bank of sound, each clip in several keys, tempos and rooms."""

import argparse
from pathlib import Path

import numpy as np
import soundfile
import soxr
from rich.progress import track

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat.network_input import FRAME_PERIOD, HOP
from robot_dancer.files.annotations import read_beats
from training.beat.machines import drum_machine
from training.beat.noises import LENGTH, Noises
from training.beat.rooms import Rooms, read_mono, recolour, squash

FRAMES = 1250
STORED_LEVEL = 2000.0


def _stored(samples: Floats, length: int) -> Ints:
    """Return exactly `length` samples, as 16-bit integers at STORED_LEVEL."""
    samples = samples[:length] * (STORED_LEVEL / (samples.std() + 1e-9))
    return np.pad(samples.clip(-32767, 32767).astype(np.int16), (0, length - len(samples)))


def _labels(beats: Floats) -> Floats:
    """Return [FRAMES, (beats elapsed, bar class)]. NaN and -1 are unknown.

    Bar classes 0 to 3 are the beats of a bar of four, and 4 to 6 those of a bar of three.
    """
    times = np.arange(FRAMES) * FRAME_PERIOD
    elapsed = np.interp(times, beats[:, 0], np.arange(len(beats)), np.nan, np.nan)
    metre = beats[:, 1].max()
    classes = beats[:, 1] - 1 + 4 * (metre == 3) if metre in (3, 4) else np.full(len(beats), -1)
    return np.column_stack([elapsed, classes[np.nan_to_num(elapsed).astype(int)]])


def _variant(
    samples: Floats, rate: int, beats: Floats, rooms: Rooms, rng: np.random.Generator
) -> tuple[Ints, Floats]:
    speed = 2 ** (rng.uniform(-3, 3) / 12)
    needed = (FRAMES * FRAME_PERIOD + 0.1) * speed
    start = rng.uniform(0, max(0, len(samples) / rate - needed)) * (rng.random() < 0.7)
    excerpt = samples[int(start * rate) : int((start + needed) * rate)]
    excerpt = soxr.resample(excerpt.astype(np.float32), rate * speed, RATE, "LQ")
    if rng.random() < 0.35:
        excerpt = squash(excerpt, rng)
    if rng.random() < 0.4:
        excerpt = recolour(excerpt, rng)
    if rng.random() < 0.55:
        excerpt = rooms.apply(excerpt)
    return _stored(excerpt, FRAMES * HOP), _labels((beats - (start, 0)) / (speed, 1))


def main() -> None:
    """Write NAME.sounds.npy and, for music, NAME.labels.npy."""
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--clips", type=Path, help="a folder of .flac with .beats")
    source.add_argument("--machines", type=int, help="make this many drum machine clips")
    source.add_argument("--noises", type=int, help="make this many noises")
    parser.add_argument("--variants", type=int, default=1, help="of each clip")
    parser.add_argument("--rooms", type=Path, nargs="*", default=[], help="impulse responses")
    parser.add_argument("--crowds", type=Path, nargs="*", default=[], help="for --noises")
    parser.add_argument("--voices", type=Path, nargs="*", default=[], help="for --noises")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="NAME")
    arguments = parser.parse_args()
    rng = np.random.default_rng(arguments.seed)
    rooms = Rooms(arguments.rooms, rng)
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    if arguments.noises:
        crowds, voices = (
            [read_mono(p) for p in paths] for paths in (arguments.crowds, arguments.voices)
        )
        noises = Noises(crowds, voices, rooms, rng)
        bank = [_stored(noises.draw(), LENGTH) for _ in track(range(arguments.noises), "Noises")]
        np.save(f"{arguments.output}.sounds.npy", np.array(bank))
        return
    clips = (
        sorted(arguments.clips.glob("*.flac")) if arguments.clips else [None] * arguments.machines
    )
    sounds = np.empty((len(clips), arguments.variants, FRAMES * HOP), np.int16)
    labels = np.empty((len(clips), arguments.variants, FRAMES, 2), np.float32)
    for index, clip in enumerate(track(clips, arguments.output.name)):
        if clip:
            samples, rate = soundfile.read(clip, dtype="float32")
            beats = read_beats(clip.with_suffix(".beats"))
        else:
            (samples, beats), rate = drum_machine(rng), RATE
        for variant in range(arguments.variants):
            sounds[index, variant], labels[index, variant] = _variant(
                samples, rate, beats, rooms, rng
            )
    np.save(f"{arguments.output}.labels.npy", labels.reshape(-1, FRAMES, 2))
    np.save(f"{arguments.output}.sounds.npy", sounds.reshape(-1, FRAMES * HOP))


if __name__ == "__main__":
    main()
