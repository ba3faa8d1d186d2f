"""Write a routine, with what it needs beside it."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, replacing, write_text
from robot_dancer.files.annotations.labels import read_beats
from robot_dancer.files.routines.analysis import (
    Analysis,
    Draft,
    digest_of,
    read_analysis,
    write_analysis,
)
from robot_dancer.files.routines.document import Document
from robot_dancer.files.routines.folder import ANALYSIS, beside
from robot_dancer.files.routines.reading import edited
from robot_dancer.files.routines.text import format_routine
from robot_dancer.routine import BeatGrid, Routine


def write_routine(path: AnyPath, routine: Routine) -> None:
    """Save a routine that was read from a file and edited. The file's own comments are kept.

    Args:
        path: The file that it was read from.
        routine: Corrected beats that no file holds are written beside it.

    Raises:
        RobotDancerError: If the file has become unreadable, or the routine is of another song.

    Example:
        >>> import soundfile
        >>> from robot_dancer.cli.main import run
        >>> from robot_dancer.files import read_routine
        >>> from robot_dancer.routine import with_moves
        >>> from robot_dancer.synthetic import make_song
        >>> soundfile.write("song.wav", make_song(120, "CFGC").samples, 22_050)
        >>> _ = run(["rehearse", "song.wav", "-o", "."])
        song.routine.yaml: 120 BPM, 4 bars of 4, sections A
        >>> routine = read_routine("song.routine.yaml")
        >>> write_routine("song.routine.yaml", with_moves(routine, {routine.grid.index(2): "clap"}))
        >>> "2: clap" in Path("song.routine.yaml").read_text()
        True
    """
    path = as_path(path)
    document, analysis = Document(path), read_analysis(beside(path, ANALYSIS))
    if not np.array_equal(routine.heard.spectra, analysis.heard.spectra):
        raise RobotDancerError(f"{path}: is the routine of another song; read it again")
    save(path, routine, analysis, (document, edited(document, analysis).written_on))


def save(
    path: Path, routine: Routine, analysis: Analysis, last: tuple[Document, BeatGrid] | None
) -> None:
    """Write the analysis first. It keeps the last draft too, so a failure loses no edit."""
    draft = Draft(routine.grid, routine.sections, routine.moves)
    routine = replace(routine, sources={**routine.sources, "beats": _beats_file(path, routine)})
    unmoved = last and last[0].file(last[0].song) == routine.song
    song = last[0].song if last and unmoved else routine.song.name
    text = format_routine(routine, song, draft.name, last)
    write_analysis(beside(path, ANALYSIS), analysis.with_draft(draft))
    write_text(path, text)


def _beats_file(path: Path, routine: Routine) -> str:
    """Return the name of a file that holds the corrected beats, writing one if there is none."""
    if (beats := routine.timing.beats) is None:
        return ""
    named = routine.sources.get("beats", "")
    if named and _holds(path.parent / named.replace("\\", "/"), beats):
        return named
    file = free_name(beside(path, ".beats"), lambda each: _holds(each, beats))
    if not file.exists():
        write_text(file, "".join(f"{time!r}\t{place:.0f}\n" for time, place in beats.tolist()))
    return file.name


def _holds(path: Path, beats: Floats) -> bool:
    with suppress(RobotDancerError):
        return np.array_equal(read_beats(path), beats)
    return False


def free_name(wanted: Path, will_do: Callable[[Path], bool]) -> Path:
    """Return that path or, if it is some other file's, the first of `-2`, `-3`... that is not."""
    path, number = wanted, 1
    while path.exists() and not will_do(path):
        number += 1
        path = wanted.with_stem(f"{wanted.stem}-{number}")
    return path


def place_for_copy(source: Path, folder: Path, replaceable: str = "") -> Path:
    """Return where a file's copy belongs: over nothing but itself, or a file of that digest."""
    digests = (digest_of(source), replaceable)
    return free_name(
        folder / source.name, lambda each: each.is_file() and digest_of(each) in digests
    )


def copy(source: Path, target: Path) -> None:
    """Copy a file, all or nothing, unless the target is the same already."""
    if not (target.is_file() and digest_of(source) == digest_of(target)):
        with replacing(target) as scratch:
            shutil.copyfile(source, scratch)
