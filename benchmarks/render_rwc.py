"""Render 30 s from each RWC popular song, with its public beat, bar and chord labels.

These songs are for scoring only; no model is trained on them.
"""

import argparse
from pathlib import Path

import numpy as np
from rich.progress import track

from robot_dancer.files import read_beats, read_spans
from training.corpus.midi_files import MidiSong
from training.corpus.render import write_clip
from training.corpus.score import CLIP_SECONDS, Score, Span

START = 45.0


def main() -> None:
    """Write NAME.flac, NAME.beats and NAME.lab for each song."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rwc", type=Path, help="holds MIDI_aligned/, beats/ and chords/")
    parser.add_argument("--soundfont", type=Path, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for path in track(sorted(arguments.rwc.glob("MIDI_aligned/*/*.mid")), "Rendering"):
        labels = Path(path.parent.name, f"{path.stem}.csv")
        beats = read_beats(arguments.rwc / "beats" / labels) - np.array([START, 0])
        chords = [
            Span(max(start - START, 0), min(end - START, CLIP_SECONDS), label)
            for start, end, label in read_spans(arguments.rwc / "chords" / labels)
            if end > START and start < START + CLIP_SECONDS
        ]
        score = Score(MidiSong(path).parts_from(START), beats, chords)
        write_clip(score, arguments.soundfont, arguments.output / path.stem)


if __name__ == "__main__":
    main()
