"""Match sounds and results to their annotations, by name."""

import re
from pathlib import Path
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError


class AnnotationKind(NamedTuple):
    """The suffixes of one task's files, best first, and the words that their names may end in."""

    suffixes: tuple[str, ...]
    words: str


BEATS = AnnotationKind((".beats", ".jams", ".txt", ".csv", ".tsv"), "beats?")
CHORDS = AnnotationKind((".lab", ".chords", ".jams", ".txt", ".csv", ".tsv"), "chords?")
KEYS = AnnotationKind((".key", ".jams", ".txt", ".csv", ".tsv", ".lab"), "keys?")
PITCHES = AnnotationKind(
    (".f0", ".mid", ".midi", ".jams", ".txt", ".csv", ".tsv"), "f0|pitch|pitches|notes"
)


def _recording_name(path: Path, kind: AnnotationKind) -> str:
    """Return `song` for `song.txt`, `song_beats.txt`, `song.wav.txt` or `song.f0.csv`."""
    return re.sub(rf"(?i)(\.(wav|flac|mp3|ogg|m4a|au))?([._-]({kind.words}))?$", "", path.stem)


def _by_recording(folder: Path, kind: AnnotationKind) -> dict[str, Path]:
    """Return the best file for each stem and, where that is free, for each recording's name."""
    from robot_dancer.files.access import blaming

    with blaming(folder):
        files = sorted(path for path in folder.iterdir() if path.suffix.lower() in kind.suffixes)
    files.sort(key=lambda path: kind.suffixes.index(path.suffix.lower()), reverse=True)
    return {_recording_name(path, kind): path for path in files} | {p.stem: p for p in files}


def matched(
    inputs: list[Path], truth: Path, kind: AnnotationKind
) -> list[tuple[Path, Path | None]]:
    """Pair each input with its annotation. Files in a folder are passed over if they have none."""
    from robot_dancer.files.sound.audio import sound_files_in

    annotations = _by_recording(truth, kind) if truth.is_dir() else None

    def annotation(path: Path) -> Path | None:
        if annotations is None:
            return truth
        return annotations.get(path.stem) or annotations.get(_recording_name(path, kind))

    pairs = []
    for given in inputs:
        if not given.is_dir() or (given / "metadata.yaml").is_file():
            pairs.append((given, annotation(given)))
            continue
        found = sound_files_in(given) or sorted(set(_by_recording(given, kind).values()))
        found_pairs = [(p, annotation(p)) for p in found if annotation(p) and p.name[0] != "."]
        if not found_pairs:
            raise RobotDancerError(
                f"{given}: nothing in it has a file of the same stem in {truth}; "
                f"add {', '.join(kind.suffixes)} files"
            )
        pairs += found_pairs
    return pairs
