"""Gather clips into one bank of 16 kHz sound, with whatever labels lie beside them."""

import argparse
from pathlib import Path

import mir_eval
import numpy as np
from rich.progress import track

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.files.annotations.labels import read_spans
from training.beat.rooms import read_mono
from training.corpus import label_chords
from training.corpus.midi_files import MidiSong
from training.corpus.score import CLIP_SECONDS

LENGTH = int(CLIP_SECONDS * RATE)
LABEL_RATE = label_chords.RATE / label_chords.HOP
LABELS = int(CLIP_SECONDS * LABEL_RATE)
CHORD, NO_CHORD, BASS, KEY = slice(0, 24), 24, slice(25, 37), slice(37, 61)
MOST_NOTES = 1500


def _harmony(clip: Path) -> Floats:
    """Return probabilities [LABELS, 61]; a group that is unknown is all zero."""
    labels = np.zeros((LABELS, KEY.stop), np.float16)
    if (taught := clip.with_suffix(".chords.npy")).exists():
        labels[:, : KEY.start] = np.load(taught)[:LABELS]
    if (written := clip.with_suffix(".lab")).exists():
        for start, end, label in read_spans(written):
            rows = labels[round(start * LABEL_RATE) : round(end * LABEL_RATE)]
            root, tones, bass = mir_eval.chord.encode(label)
            if root < 0:
                continue
            rows[:, BASS.start + (root + bass) % 12] = 1
            if tones[7] and tones[3] != tones[4]:
                rows[:, root + 12 * tones[3]] = 1
    if (key := clip.with_suffix(".key")).exists():
        tonic, mode = mir_eval.key.split_key_string(key.read_text().strip())
        labels[:, KEY.start + tonic + 12 * (mode == "minor")] = 1
    return labels


def _notes(clip: Path) -> Floats:
    """Return [MOST_NOTES, (start, end, key)], padded with zeros; all zero if unknown."""
    table = np.zeros((MOST_NOTES, 3), np.float32)
    if clip.with_suffix(".mid").exists():
        parts = MidiSong(clip.with_suffix(".mid")).parts_from(0)
        notes = [note[:3] for part in parts if not part.drums for note in part.notes]
        if 0 < len(notes) <= MOST_NOTES:
            table[: len(notes)] = notes
    return table


def main() -> None:
    """Write NAME.clips.npy, NAME.harmony.npy and NAME.notes.npy."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, help="a folder of .flac")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="NAME")
    arguments = parser.parse_args()
    clips = sorted(arguments.clips.glob("*.flac"))
    sounds = np.zeros((len(clips), LENGTH), np.int16)
    for sound, clip in zip(sounds, track(clips, arguments.output.name), strict=True):
        samples = read_mono(clip)[:LENGTH]
        sound[: len(samples)] = samples * (30_000 / max(abs(samples).max(), 1e-6))
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    np.save(f"{arguments.output}.harmony.npy", np.array([_harmony(clip) for clip in clips]))
    np.save(f"{arguments.output}.notes.npy", np.array([_notes(clip) for clip in clips]))
    np.save(f"{arguments.output}.clips.npy", sounds)


if __name__ == "__main__":
    main()
