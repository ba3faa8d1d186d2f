"""Match sounds and results to their annotations, by name."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError

_BAG_INDEX = "metadata.yaml"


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


def recording_name(path: Path, kind: AnnotationKind) -> str:
    """Return `song` for `song.txt`, `song_beats.txt`, `song.wav.txt` or `song.f0.csv`."""
    return re.sub(rf"(?i)(\.(wav|flac|mp3|ogg|m4a|au))?([._-]({kind.words}))?$", "", path.stem)


def _by_recording(folder: Path, kind: AnnotationKind) -> dict[str, Path]:
    """Return the best file for each stem and, where that is free, for each recording's name."""
    from robot_dancer.files.access import blaming

    with blaming(folder):
        files = sorted(path for path in folder.iterdir() if path.suffix.lower() in kind.suffixes)
    files.sort(key=lambda path: kind.suffixes.index(path.suffix.lower()), reverse=True)
    return {recording_name(path, kind): path for path in files} | {p.stem: p for p in files}


def _recordings_in(folder: Path, annotated: Callable[[Path], object]) -> list[Path]:
    """Return a folder's sound files and annotated bags, or the folder itself if it is a bag."""
    from robot_dancer.files.access import blaming
    from robot_dancer.files.sound.audio import sound_files_in
    from robot_dancer.messages.recording import BAG_SUFFIXES

    def bag_files(place: Path) -> list[Path]:
        return [each for suffix in BAG_SUFFIXES for each in place.glob(f"*{suffix}")]

    if (folder / _BAG_INDEX).is_file():
        return [folder]
    with blaming(folder):
        files, sounds = bag_files(folder), sound_files_in(folder)
        bags = [each for each in folder.iterdir() if any(each.glob(_BAG_INDEX)) or bag_files(each)]
    # A crash leaves a bag no index. Its parts are NAME_0, NAME_1 and so on, as takes may be too.
    parts = {re.sub(r"_\d+$", "", each.stem) for each in files}
    if len(parts) == 1 and not (sounds or bags) and annotated(folder):
        return [folder]
    return sorted([*sounds, *filter(annotated, files + bags)])


def matched(
    inputs: list[Path], truth: Path, kind: AnnotationKind
) -> list[tuple[Path, Path | None]]:
    """Pair each input with its annotation. Files in a folder are passed over if they have none."""
    annotations = _by_recording(truth, kind) if truth.is_dir() else None

    def annotation(path: Path) -> Path | None:
        if annotations is None:
            return truth
        names = (path.name if path.is_dir() else path.stem, path.stem, recording_name(path, kind))
        return next((annotations[name] for name in names if name in annotations), None)

    pairs = []
    for given in inputs:
        if not given.is_dir() or (found := _recordings_in(given, annotation)) == [given]:
            pairs.append((given, annotation(given)))
            continue
        found = found or sorted(set(_by_recording(given, kind).values()))
        found_pairs = [(p, annotation(p)) for p in found if annotation(p) and p.name[0] != "."]
        if not found_pairs:
            raise RobotDancerError(
                f"{given}: nothing in it has a file of the same stem in {truth}; "
                f"add {', '.join(kind.suffixes)} files"
            )
        pairs += found_pairs
    return pairs
