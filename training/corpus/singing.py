"""Singing, made by stretching spoken syllables onto notes with the WORLD vocoder (Morise 2016)."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import ndimage, signal

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.files.access import replacing
from training.beat.rooms import read_mono
from training.corpus.score import Note

KEYS = (48, 53, 58, 63, 68, 73)
"""The MIDI notes on which syllables are stored; others are reached by resampling."""

_STEP = 0.01  # s between the vocoder's frames
_CONSONANT, _VOWEL = 8, 112  # frames before the note's time, and after it
_LENGTH = round((_CONSONANT + _VOWEL) * _STEP * RATE)


def _syllables(speech: Floats, key: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Yield each syllable with its consonant as spoken, and its vowel held on the key."""
    import pyworld

    speech = speech.astype(float)
    pitch, times = pyworld.dio(speech, RATE, frame_period=1000 * _STEP)
    envelope = pyworld.cheaptrick(speech, pitch, times, RATE)
    breath = pyworld.d4c(speech, pitch, times, RATE)
    loudness = ndimage.gaussian_filter1d(np.sqrt(envelope.sum(axis=1)) * (pitch > 0), 1.5)
    for peak in signal.find_peaks(loudness, prominence=0.35 * loudness.max() + 1e-9)[0]:
        onset = peak - int(np.argmax(loudness[peak::-1] < 0.6 * loudness[peak]))
        if not _CONSONANT <= onset < len(pitch) - 20 or peak - onset > 10 or not pitch[peak]:
            continue
        wander = ndimage.gaussian_filter1d(rng.normal(0, 6, _VOWEL), 8)
        frames = np.r_[onset - _CONSONANT : peak, (peak + wander).astype(int)]
        frames = frames[: _CONSONANT + _VOWEL].clip(0, len(pitch) - 1)
        voiced = (pitch[frames] > 0) | (np.arange(len(frames)) >= _CONSONANT)
        held = voiced * 440 * 2 ** ((key - 69) / 12)
        sound = pyworld.synthesize(held, envelope[frames], breath[frames], RATE, 1000 * _STEP)
        yield np.resize(sound, _LENGTH) / (sound.std() + 1e-9)


def sing(melody: list[Note], syllables: Floats, length: int, rng: np.random.Generator) -> Floats:
    """Sing notes timed in seconds, with scoops and vibrato. `syllables` is [KEYS, N, samples]."""
    sound = np.zeros(length, np.float32)
    if not melody:
        return sound
    octave = 12 * round((rng.uniform(52, 68) - np.median([note.pitch for note in melody])) / 12)
    vibrato, scoop, rapped = rng.uniform(0, 0.6), rng.uniform(0, 2), rng.random() < 0.12
    lead, singer = _CONSONANT * _STEP, rng.integers(syllables.shape[1])
    for start, end, pitch, _ in melody:
        if start < lead or end <= start:
            continue
        key = 54 + rng.normal(0, 2) if rapped else pitch + octave
        nearest = int(np.argmin(abs(np.array(KEYS) - key)))
        source = syllables[nearest, (singer + rng.integers(30)) % syllables.shape[1]]
        times = np.arange(-lead, min(end - start, 0.2 if rapped else 1.1) + 0.05, 1 / RATE, "f")
        bend = vibrato * np.sin(35 * times) * np.clip(3 * times - 0.3, 0, 1)
        bend -= rng.normal(0.5, 0.6) * scoop * np.exp(-abs(times) / 0.05) + 12 * rapped * times
        places = np.cumsum(2 ** ((key - KEYS[nearest] + bend) / 12))
        places += lead * RATE - places[int(lead * RATE)]
        note = np.interp(places, np.arange(len(source)), source, 0, 0) * rng.lognormal(0, 0.25)
        note *= np.clip(np.minimum(times + lead, times[-1] - times) / 0.05, 0, 1)
        target = sound[int((start - lead) * RATE) :][: len(note)]
        target += note[: len(target)]
    return sound


def main() -> None:
    """Write syllables [KEYS, N, samples]."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("speech", type=Path, nargs="+", help="folders that are searched for .ogg")
    parser.add_argument("--syllables", type=int, default=200, help="on each key")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    rng = np.random.default_rng(0)
    files = sorted(path for folder in arguments.speech for path in folder.rglob("*.ogg"))
    bank: list[list[Floats]] = [[] for _ in KEYS]
    for key, syllables in zip(KEYS, bank, strict=True):
        while len(syllables) < arguments.syllables:
            speech = read_mono(files[rng.integers(len(files))])[: 3 * RATE]
            syllables.extend(_syllables(speech, key, rng) if len(speech) > RATE else ())
    with replacing(arguments.output) as scratch, scratch.open("wb") as file:
        np.save(file, np.array([each[: arguments.syllables] for each in bank], np.float16))


if __name__ == "__main__":
    main()
