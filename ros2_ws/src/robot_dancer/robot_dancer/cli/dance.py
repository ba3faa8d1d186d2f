"""The `dance` command."""

import math
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import Progress
from robot_dancer.cli.overwriting import dancer_files, named_files, refuse_overwriting
from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.dance import Choreographer
    from robot_dancer.events import Event

_FILMS = (".mp4", ".gif")
_KINDS = (*_FILMS, ".csv", ".lab", ".mid", ".mcap", ".png")
_BEATS_TO_FIND_A_PARTNER = 4
"""So many beats without the partner are not worth a warning."""


def dance(
    audio: Annotated[Path, typer.Argument(help="A sound file, a routine, or - for a WAV stream.")],
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            help=".mp4 or .gif, .csv (joints), .lab (moves), .mid (voice), .mcap or .png.",
        ),
    ],
    skeleton: options.Skeleton = None,
    method: Annotated[
        str | None, typer.Option(help="default or paper, as live; or offline, which rehearses.")
    ] = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
    mode: options.Mode = None,
    sing: options.Sing = None,
    lyrics: options.Lyrics = None,
    bars: Annotated[
        str | None, typer.Option(metavar="FIRST-LAST", help="Only these bars of a routine.")
    ] = None,
    beats: Annotated[
        Path | None, typer.Option(help="Corrected beats, for --method offline.")
    ] = None,
    rehearsed: options.Rehearsed = None,
) -> None:
    """Dance to a song or a routine faster than real time, and write the performance."""
    from robot_dancer.chain.beats import OFFLINE
    from robot_dancer.chain.dancers import frames_for
    from robot_dancer.chain.graph import Chain
    from robot_dancer.chain.playing import Performance
    from robot_dancer.cli import prepared
    from robot_dancer.cli.batch import blocks_with_progress
    from robot_dancer.files import AudioFile, read_settings
    from robot_dancer.files.routines.folder import is_routine
    from robot_dancer.files.sound.audio import LIVE_BLOCK

    audio, kind = prepared.only_routine(audio), output.suffix.lower()
    is_prepared = is_routine(audio) or method == OFFLINE
    if kind not in _KINDS:
        raise RobotDancerError(
            f"{output}: is of no kind that dance writes; use {', '.join(_KINDS)}"
        )
    prepared.check_options(audio, output, method, bars, beats)
    if is_prepared and rehearsed:
        raise RobotDancerError(f"{audio}: is danced as a routine already; leave out --rehearsed")
    settings = read_settings(params, assignments or ()).with_rehearsed(rehearsed)
    settings = settings.with_beat_method(None if is_prepared else method)
    settings = settings.with_performance(mode, sing, lyrics)
    given = [audio, beats, *dancer_files([audio], skeleton), *named_files(params, settings)]
    refuse_overwriting(output, given)
    if settings.choreographer.mode != "moves" and not skeleton:
        raise RobotDancerError(f"{settings.choreographer.mode} needs a partner; give --skeleton")
    if kind in _FILMS and not is_routine(audio):
        settings = settings.changed(
            "choreographer", footwork=settings.choreographer.footwork_in_simulator
        )
    with ExitStack() as opened:
        routine, span = None, (-math.inf, math.inf)
        if is_prepared:
            routine, settings = opened.enter_context(
                prepared.routine_for(audio, output, settings, beats)
            )
            audio, span = routine.song, prepared.span_of(routine, bars)
            if kind == ".png":
                from robot_dancer.pictures.routine import draw_routine

                return draw_routine(output, routine, span)
            prepared.warn_of_missing_partner(routine, skeleton)
        file = opened.enter_context(AudioFile(audio))
        progress = opened.enter_context(closing(Progress("Dancing", 1)))
        blocks = blocks_with_progress(file, progress, seconds=LIVE_BLOCK)
        frames = frames_for(audio, skeleton, settings)
        show = Performance(routine, settings) if routine else Chain(settings)
        dancer = (
            show.processors["choreographer"].worker
            if isinstance(show, Chain)
            else show.choreographer
        )
        troubles: list[str] = []
        events = _noting_troubles(dancer, show.run(blocks, frames), troubles)
        if kind in _FILMS:
            from robot_dancer.pictures.film import write_film

            write_film(
                output,
                events,
                for_two=bool(skeleton),
                locate=dancer.locate,
                span=span,
                routine=routine,
            )
        else:
            _write(output, events, span)
    if skeleton and (settings.choreographer.mode != "moves" or any(troubles)):
        _explain(skeleton, troubles)
    return None


def _write(output: Path, events: Iterable["Event"], span: tuple[float, float]) -> None:
    from robot_dancer.files.motion import performance
    from robot_dancer.messages.performance import write_bag

    match output.suffix.lower():
        case ".csv":
            performance.write_joint_angles(output, events, span)
        case ".lab":
            performance.write_timeline(output, events, span)
        case ".mid":
            performance.write_midi(output, events)
        case _:
            write_bag(output, events)


def _noting_troubles(
    dancer: "Choreographer", steps: Iterable[list["Event"]], troubles: list[str]
) -> Iterator["Event"]:
    """Yield the events, and note for each beat why the partner is not copied, or else ""."""
    from robot_dancer.beat import Beat

    for events in steps:
        troubles += [dancer.director.trouble for event in events if isinstance(event, Beat)]
        yield from events


def _explain(skeleton: Path, troubles: list[str]) -> None:
    from robot_dancer.files.access import warn

    missed = [trouble for trouble in troubles if trouble]
    if not troubles:
        warn(skeleton, "was not copied, since no beat was found to copy it on; check the sound")
    elif len(missed) > min(_BEATS_TO_FIND_A_PARTNER, len(troubles) - 1):
        reason = max(dict.fromkeys(missed), key=missed.count)
        warn(skeleton, f"was not copied on {len(missed)} of {len(troubles)} beats: {reason}")
