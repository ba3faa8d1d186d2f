"""Train the von Mises-Fisher chord model on clips that have .beats and .lab files."""

import argparse
from itertools import pairwise
from pathlib import Path

import mir_eval
import numpy as np
from rich.progress import track

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.files.annotations import read_beats, read_spans
from robot_dancer.files.audio import AudioFile
from robot_dancer.files.models import write_model
from robot_dancer.harmony.chroma import chroma, frames_within, semitone_spectra
from robot_dancer.harmony.vmf import CLASSES, fit_chords

_NO_CHORD = len(CLASSES) - 1


def _class_of(label: str) -> int | None:
    """Reduce a chord to its triad; None if that is neither major nor minor."""
    root, tones, _ = mir_eval.chord.encode(label)
    if root < 0 or not tones[7] or tones[3] == tones[4]:
        return None
    return int(root + 12 * tones[3])


def _chord_examples(clip: Path) -> list[tuple[Floats, int]]:
    with AudioFile(clip) as file:
        block = next(file.blocks(file.duration or 0))
    powers = semitone_spectra().process(Conditioner(block).process(block))
    spans, examples = read_spans(clip.with_suffix(".lab")), []
    for start, end in pairwise(read_beats(clip.with_suffix(".beats"))[:, 0]):
        frames = frames_within(start, end)
        label = next(
            (span.label for span in spans if span.start < (start + end) / 2 < span.end), "X"
        )
        if (index := _class_of(label)) is not None and frames.stop <= len(powers):
            examples.append((chroma(powers[frames.start : frames.stop]), index))
    return examples


def _noise_examples(count: int) -> list[tuple[Floats, int]]:
    """Make no-chord from steady noises and drum-like bursts of every colour."""
    rng, examples = np.random.default_rng(0), []
    frequencies = np.fft.rfftfreq(RATE, 1 / RATE) + 30
    for _ in range(count):
        spectrum = np.fft.rfft(rng.standard_normal(RATE)) * frequencies ** rng.uniform(-1.2, 0.3)
        burst = np.exp(-(np.arange(RATE) / RATE % rng.uniform(0.1, 0.6)) * rng.choice([0, 10, 40]))
        powers = semitone_spectra().process(np.fft.irfft(spectrum) * burst)
        examples.append((chroma(powers[: rng.integers(6, 20)]), _NO_CHORD))
    return examples


def main() -> None:
    """Fit the mixtures and write them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, help="a folder from training.corpus.render")
    parser.add_argument("--most", type=int, default=400, help="how many clips to use")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    clips = [
        clip for clip in sorted(arguments.clips.glob("*.flac")) if clip.with_suffix(".lab").exists()
    ]
    examples = _noise_examples(1000)
    for clip in track(clips[: arguments.most], "Reading"):
        examples += _chord_examples(clip)
    chromas, classes = zip(*examples, strict=True)
    model = fit_chords(np.array(chromas), np.array(classes))
    write_model(arguments.output, "vmf", {"slopes": model.slopes, "offsets": model.offsets})


if __name__ == "__main__":
    main()
