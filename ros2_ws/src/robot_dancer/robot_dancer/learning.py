"""Fit the papers' chord models to sound with chord labels."""

import dataclasses
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.recording import Recording
from robot_dancer.chain import track_beats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import Span
from robot_dancer.harmony.chord import CLASSES
from robot_dancer.harmony.papers.chroma import chroma, frames_within, semitone_spectra
from robot_dancer.harmony.papers.sumi_features import FRAME_PERIOD, SumiFeatures, sumi_features
from robot_dancer.harmony.papers.vmf import Mixture, fit_chords

OTHER = -1
"""The index of a chord that is none of the 48, or of no chord."""

_NOISE_EXAMPLES = 1000
"""Beats of made-up noise from which the class for no chord is learnt."""


class Example(NamedTuple):
    """A recording, each of its chords as (start, end, `chord_index`), and any annotated beats."""

    blocks: list[AudioBlock]
    chords: Floats
    beats: Floats | None = None


def chord_index(label: str) -> int:
    """Reduce a Harte label to one of Sumi et al.'s 48 triads, or to OTHER."""
    import mir_eval

    try:
        root, tones, _ = mir_eval.chord.encode(label)
    except mir_eval.chord.InvalidChordException:
        raise RobotDancerError(
            f"'{label[:20]}' is no chord; write Harte syntax, as C#:min"
        ) from None
    third, fifth = tones[3] - tones[4], tones[7]
    kinds = (fifth and third < 0, fifth and third > 0, tones[6] and third > 0, fifth and tones[5])
    return next(
        (12 * index + root for index, fits in enumerate(kinds) if fits and root >= 0), OTHER
    )


def indexed(spans: Sequence[Span]) -> Floats:
    """Return [N, (start, end, `chord_index`)]."""
    rows = [(start, end, chord_index(label)) for start, end, label in spans]
    return np.array(rows).reshape(-1, 3)


def _chords_at(times: Floats, chords: Floats) -> Ints:
    rows = np.searchsorted(chords[:, 0], times, "right") - 1
    return np.where((rows >= 0) & (times < chords[rows, 1]), chords[rows, 2], OTHER).astype(int)


def _noise_chromas(*, plain: bool) -> list[Floats]:
    """Make no-chord from steady noises and drum-like bursts of every colour."""
    rng, chromas = np.random.default_rng(0), []
    frequencies = np.fft.rfftfreq(RATE, 1 / RATE) + 30
    for _ in range(_NOISE_EXAMPLES):
        spectrum = np.fft.rfft(rng.standard_normal(RATE)) * frequencies ** rng.uniform(-1.2, 0.3)
        burst = np.exp(-(np.arange(RATE) / RATE % rng.uniform(0.1, 0.6)) * rng.choice([0, 10, 40]))
        powers = semitone_spectra().process(np.fft.irfft(spectrum) * burst)
        chromas.append(chroma(powers[: rng.integers(6, 20)], plain=plain))
    return chromas


def learn_vmf(
    examples: Iterable[Example], components: int, *, plain_chroma: bool = False, tied: bool = True
) -> Mixture:
    """Fit the chroma of each beat whose chord is major or minor."""
    chromas = _noise_chromas(plain=plain_chroma)
    classes = [len(CLASSES) - 1] * len(chromas)
    for blocks, chords, beats in examples:
        beats = np.array([beat.time for beat in track_beats(blocks)]) if beats is None else beats
        spectra = semitone_spectra()
        powers = np.concatenate([spectra.process(each) for each in Recording(blocks).chunks()])
        labels = _chords_at((beats[1:] + beats[:-1]) / 2, chords)
        for (start, end), label in zip(pairwise(beats), labels, strict=True):
            frames = frames_within(start, end)
            if 0 <= label < 24 and frames.stop <= len(powers):
                chromas.append(chroma(powers[frames.start : frames.stop], plain=plain_chroma))
                classes.append(label)
    mixture = fit_chords(np.array(chromas), np.array(classes), components, tied=tied)
    return dataclasses.replace(mixture, plain_chroma=plain_chroma)


def sumi_frames(
    examples: Iterable[Example], *, plain_chroma: bool = False
) -> tuple[SumiFeatures, Ints]:
    """Return every frame's features, and its chord as an index or OTHER."""
    parts, labels = [], []
    for blocks, chords, _ in examples:
        parts.append(sumi_features(Recording(blocks), plain_chroma=plain_chroma))
        found = _chords_at(np.arange(len(parts[-1].audible)) * FRAME_PERIOD, chords)
        labels.append(np.where(parts[-1].audible, found, OTHER))
    return SumiFeatures(*map(np.concatenate, zip(*parts, strict=True))), np.concatenate(labels)
