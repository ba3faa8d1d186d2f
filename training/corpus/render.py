"""Render labelled clips with FluidSynth. A clip depends only on its number, so a run resumes."""

import argparse
from pathlib import Path

import numpy as np
import soundfile
from rich.progress import track

from robot_dancer.arrays import Floats
from robot_dancer.devices.soundfont import render
from training.corpus.arranger import arrange
from training.corpus.midi_files import midi_excerpt
from training.corpus.pop909 import lead_sheet
from training.corpus.score import CLIP_SECONDS, Score

RATE = 22050
BARS = 30
MIDI_FILE_SHARE = 0.2


def synthesise(midi: Path, soundfont: Path) -> Floats:
    """Return dry mono samples at RATE, with a peak of 0.9."""
    samples = render(midi, soundfont, RATE)
    return np.asarray(samples * 0.9 / max(abs(samples).max(), 1e-6))


def write_clip(score: Score, soundfont: Path, stem: Path) -> None:
    """Write the clip's MIDI, labels and, last of all, its sound."""
    score.write_midi(stem.with_suffix(".mid"))
    samples = synthesise(stem.with_suffix(".mid"), soundfont)[: int(CLIP_SECONDS * RATE)]
    inside = (score.beats[:, 0] >= 0) & (score.beats[:, 0] < len(samples) / RATE)
    np.savetxt(stem.with_suffix(".beats"), score.beats[inside], fmt="%.3f\t%d")
    if score.chords:
        rows = (f"{start:.3f}\t{end:.3f}\t{label}\n" for start, end, label in score.chords)
        stem.with_suffix(".lab").write_text("".join(rows))
    if score.key:
        stem.with_suffix(".key").write_text(f"{score.key}\n")
    soundfile.write(stem.with_suffix(".part"), samples, RATE, format="FLAC")
    stem.with_suffix(".part").rename(stem.with_suffix(".flac"))


def _draw(
    songs: list[Path], midi_files: list[Path], rng: np.random.Generator, *, solo: bool
) -> Score:
    from_file = midi_files and rng.random() < MIDI_FILE_SHARE
    while True:
        if from_file:
            score = midi_excerpt(midi_files[rng.integers(len(midi_files))], rng)
        else:
            sheet = lead_sheet(songs[rng.integers(len(songs))], BARS, rng)
            score = arrange(sheet, BARS, rng, solo=solo) if sheet else None
        if score:
            return score


def main() -> None:
    """Render the clips that the output folder lacks."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pop909", type=Path, required=True, help="holds 001/, 002/, ...")
    parser.add_argument("--midi", type=Path, nargs="*", default=[], help="folders of .mid files")
    parser.add_argument("--soundfonts", type=Path, nargs="+", required=True)
    parser.add_argument("--clips", type=int, required=True)
    parser.add_argument(
        "--held-out", action="store_true", help="use every tenth song, not the rest"
    )
    parser.add_argument("--solo", action="store_true", help="one player with rubato, not a band")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    songs = [
        song
        for song in sorted(arguments.pop909.glob("[0-9][0-9][0-9]"))
        if song.name.endswith("0") == arguments.held_out
    ]
    if not songs:
        parser.error(f"{arguments.pop909} holds no POP909 songs")
    midi_files = sorted(path for folder in arguments.midi for path in folder.rglob("*.mid"))
    arguments.output.mkdir(parents=True, exist_ok=True)
    for number in track(range(arguments.clips), "Rendering"):
        stem = arguments.output / f"rendered-{number:05}"
        if not stem.with_suffix(".flac").exists():
            rng = np.random.default_rng([number, arguments.held_out + 2 * arguments.solo])
            soundfont = arguments.soundfonts[number % len(arguments.soundfonts)]
            write_clip(_draw(songs, midi_files, rng, solo=arguments.solo), soundfont, stem)


if __name__ == "__main__":
    main()
