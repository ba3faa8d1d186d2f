"""Train Sumi et al.'s model: the sound from rendered clips, the bigrams from Billboard."""

import argparse
from pathlib import Path

from rich.progress import track

from robot_dancer.files import read_spans
from robot_dancer.files.models.chord_models import write_sumi_model
from robot_dancer.harmony.papers.sumi import fit_sumi
from robot_dancer.learning import Example, indexed, sumi_frames
from robot_dancer.messages.recording import read_recording
from training.chords.billboard import eighth_bigrams, read_songs


def main() -> None:
    """Write a model for each mixture size."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, help="a folder from training.corpus.render")
    parser.add_argument("--billboard", type=Path, required=True)
    parser.add_argument("--most", type=int, default=400, help="how many clips to use")
    parser.add_argument("--components", type=int, nargs="+", default=[16])
    parser.add_argument("-o", "--output", required=True, help="{} stands for the size")
    arguments = parser.parse_args()
    labels = sorted(arguments.clips.glob("*.lab"))[: arguments.most]
    frames = sumi_frames(
        Example(read_recording(path.with_suffix(".flac"))[0], indexed(read_spans(path)))
        for path in track(labels, "Reading")
    )
    bigrams = eighth_bigrams(read_songs(arguments.billboard))
    for size in arguments.components:
        write_sumi_model(Path(arguments.output.format(size)), fit_sumi(*frames, size, bigrams))


if __name__ == "__main__":
    main()
