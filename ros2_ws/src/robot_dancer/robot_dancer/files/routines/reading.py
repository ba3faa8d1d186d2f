"""Read a routine: the draft that was written, with the edits that its file now shows."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from robot_dancer.dance.ending import HOLD
from robot_dancer.dance.move import Repertoire
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, warn
from robot_dancer.files.annotations.labels import read_beats
from robot_dancer.files.lyrics import read_lyrics
from robot_dancer.files.midi.melody import read_melody
from robot_dancer.files.motion.moves import read_every_move
from robot_dancer.files.routines.analysis import Analysis, digest_of, read_analysis
from robot_dancer.files.routines.document import Document
from robot_dancer.files.routines.folder import ANALYSIS, beside, routine_name
from robot_dancer.routine import BeatGrid, Routine, Timing, with_moves, with_sections, with_timing
from robot_dancer.routine.editing import compose, named_move
from robot_dancer.routine.plan import AUTO
from robot_dancer.routine.tune import Tune


class Reading(NamedTuple):
    """A routine, the bars that its file counts in, and whether the file lists what is danced."""

    routine: Routine
    written_on: BeatGrid
    is_listed: bool


def read_routine(path: AnyPath) -> Routine:
    """Read a routine with its edits, and check that its song is there and has not changed.

    Args:
        path: A file that `rehearse` or `write_routine` wrote.

    Raises:
        RobotDancerError: For a wrong edit, or a song that is missing or has changed. It gives the
            line and the cause.

    Example:
        >>> _ = Path("waltz.routine.yaml").write_text("{format: 1, song: waltz.mp3, tempo: halve}")
        >>> read_routine("waltz.routine.yaml")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        robot_dancer.errors.RobotDancerError: ... line 1: tempo cannot be 'halve'; did you mean...
    """
    path = as_path(path)
    document = Document(path)
    song, stored = document.song_file(), beside(path, ANALYSIS)
    with document.at("song"):
        if not stored.exists():
            raise RobotDancerError(f"{stored} is missing; put it back, or rehearse the song again")
        analysis = read_analysis(stored)
        if digest_of(song) != analysis.digest:
            raise RobotDancerError(
                f"the song {song} has changed since it was rehearsed; "
                "rehearse it again, which keeps your edits"
            )
    routine, written_on, is_listed = edited(document, analysis)
    if not is_listed:
        stale = "moves" if routine.grid.has_bars_of(written_on) else "bars and the moves"
        warn(path, f"your edits change the {stale} that it lists; rehearse it again to see them")
    return routine


def edited(document: Document, analysis: Analysis) -> Reading:
    """Return the routine that a file describes."""
    name, heard, sources = routine_name(document.path), analysis.heard, document.sources
    with document.at("move_file"):
        repertoire = read_every_move(_source(document, "move_file"))
    timing = _timing(document, analysis)
    if draft := analysis.drafts.get(document.draft):
        routine = Routine(name, heard, repertoire, *draft)
    else:
        routine = compose(name, heard, repertoire, timing)
    grid, listed = routine.grid, _listed_moves(document, routine.grid, repertoire)
    sections = _listed_sections(document, grid)
    routine = with_moves(routine, _move_edits(routine, listed))
    gone = {section.beat: None for section in routine.sections if sections}
    routine = with_sections(routine, gone | sections)
    song, tune = document.file(document.song), _tune(document, grid)
    routine = replace(routine, tune=tune, footwork=document.footwork, song=song, sources=sources)
    routine = retimed(document.path, routine, timing)
    if outside := sum(not 0 <= note.time < heard.seconds for note in routine.notes):
        with document.at("tune"):
            if outside == len(routine.notes):
                raise RobotDancerError("the whole tune falls outside the song; change its `start`")
        warn(document.path, f"{outside} notes of the tune fall outside the song, and are not sung")
    danced = {placed.beat: placed.label for placed in routine.moves}
    return Reading(routine, grid, routine.grid.has_bars_of(grid) and danced == listed)


def retimed(path: Path, routine: Routine, timing: Timing) -> Routine:
    """Return what `with_timing` does, and say so if that leaves out any of a person's edits."""
    new = with_timing(routine, timing)
    before, after = (
        sum(bool(section.chosen) for section in each.sections) + sum(m.chosen for m in each.moves)
        for each in (routine, new)
    )
    if after < before:
        warn(path, f"{before - after} of your edits now have no beats, and are dropped")
    return new


def _source(document: Document, name: str) -> Path | None:
    return document.file(text) if (text := document.sources.get(name)) else None


def _timing(document: Document, analysis: Analysis) -> Timing:
    """Try each correction in turn, so that the one at fault is named."""
    heard, path = analysis.heard, _source(document, "beats")
    with document.at("beats"):
        timing = Timing(beats=read_beats(path) if path else None)
        timing.applied(heard.beats, heard.seconds)
    with document.at("tempo"):
        timing = replace(timing, tempo=document.tempo, downbeat=document.downbeat)
        timing.applied(heard.beats, heard.seconds)
    return timing


def _tune(document: Document, grid: BeatGrid) -> Tune | None:
    if not (path := _source(document, "tune")):
        return None
    with document.at("tune", "start"):
        start = document.tune_start
        start = grid.index(start) if isinstance(start, int) else start
    with document.at("tune", "words"):
        phrases = read_lyrics(words) if (words := _source(document, "words")) else None
    track = document.sources.get("track", "")
    with document.at("tune", "track" if track and path.is_file() else "file"):
        melody = read_melody(path, track, phrases)
    return Tune(melody, start, document.transpose)


def _listed_moves(document: Document, grid: BeatGrid, repertoire: Repertoire) -> dict[int, str]:
    listed: dict[int, str] = {}
    for keys, bar, position, label in document.moves:
        with document.at(*keys):
            if (beat := grid.index(bar, position)) in listed:
                raise RobotDancerError(f"bar {grid.address(beat)} has a move already; remove one")
            listed[beat] = named_move(repertoire, beat, label).label
    return listed


def _listed_sections(document: Document, grid: BeatGrid) -> dict[int, dict[str, Any]]:
    listed: dict[int, dict[str, Any]] = {}
    for keys, bar, fields in document.sections:
        with document.at(*keys, "bar"):
            beat = grid.index(bar)
            if not listed and bar > 1:
                raise RobotDancerError(f"the first section must start at bar {grid.bars[0]}")
        listed[beat if listed else 0] = fields
    return listed


def _move_edits(routine: Routine, listed: dict[int, str]) -> dict[int, str | None]:
    """A move that is no longer listed is gone, unless its whole section lists none."""
    written = {placed.beat: placed for placed in routine.moves}
    edits: dict[int, str | None] = {
        beat: label
        for beat, label in listed.items()
        if beat not in written or written[beat].label != label
    }
    known = {*routine.repertoire.by_name, HOLD}
    with_lists = {routine.section_at(beat).beat for beat in listed}
    for beat, placed in written.items():
        if beat not in listed and routine.section_at(beat).beat in with_lists:
            edits[beat] = None
        elif beat not in listed and (placed.chosen or placed.move not in known):
            edits[beat] = AUTO
    return edits
