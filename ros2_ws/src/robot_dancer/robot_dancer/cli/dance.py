"""The `dance` command."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import Progress
from robot_dancer.cli.overwriting import dancer_files, named_files, refuse_overwriting
from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.chain.graph import Chain
    from robot_dancer.events import Event

_BEATS_TO_FIND_A_PARTNER = 4
"""So many beats without the partner are not worth a warning."""


def dance(
    audio: Annotated[Path, typer.Argument(help="A sound file, or - for a WAV stream.")],
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            help=".mp4 or .gif, .csv (joints), .lab (moves), .mid (voice) or .mcap.",
        ),
    ],
    skeleton: options.Skeleton = None,
    method: options.BeatMethod = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
    mode: options.Mode = None,
    sing: options.Sing = None,
    lyrics: options.Lyrics = None,
) -> None:
    """Run the live chain faster than real time, and write the performance."""
    from robot_dancer.chain.dancers import frames_for
    from robot_dancer.chain.graph import Chain
    from robot_dancer.cli.batch import blocks_with_progress
    from robot_dancer.files import AudioFile, read_settings
    from robot_dancer.files.motion import performance
    from robot_dancer.files.sound.audio import LIVE_BLOCK
    from robot_dancer.messages.performance import write_bag

    def film(path: Path, events: Iterable["Event"]) -> None:
        from robot_dancer.pictures.film import write_film

        write_film(path, events, for_two=bool(skeleton), locate=lambda pose: chain.step([pose]))

    writers = {
        ".mp4": film,
        ".gif": film,
        ".csv": performance.write_joint_angles,
        ".lab": performance.write_timeline,
        ".mid": performance.write_midi,
        ".mcap": write_bag,
    }
    if output.suffix.lower() not in writers:
        raise RobotDancerError(
            f"{output}: is of no kind that dance writes; use {', '.join(writers)}"
        )
    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.with_performance(mode, sing, lyrics)
    refuse_overwriting(
        output, [audio, *dancer_files([audio], skeleton), *named_files(params, settings)]
    )
    if settings.choreographer.mode != "moves" and not skeleton:
        raise RobotDancerError(f"{settings.choreographer.mode} needs a partner; give --skeleton")
    write = writers[output.suffix.lower()]
    if write is film:
        footwork = settings.choreographer.footwork_in_simulator
        settings = settings.changed("choreographer", footwork=footwork)
    with AudioFile(audio) as file, closing(Progress("Dancing", 1)) as progress:
        blocks = blocks_with_progress(file, progress, seconds=LIVE_BLOCK)
        frames, chain = frames_for(audio, skeleton, settings), Chain(settings)
        troubles: list[str] = []
        write(output, _noting_troubles(chain, chain.run(blocks, frames), troubles))
    if skeleton and settings.choreographer.mode != "moves":
        _explain(skeleton, troubles)


def _noting_troubles(
    chain: "Chain", steps: Iterable[list["Event"]], troubles: list[str]
) -> Iterator["Event"]:
    """Yield the events, and note for each beat why the partner is not copied, or else ""."""
    from robot_dancer.beat import Beat

    director = chain.processors["choreographer"].worker.director
    for events in steps:
        troubles += [director.trouble for event in events if isinstance(event, Beat)]
        yield from events


def _explain(skeleton: Path, troubles: list[str]) -> None:
    from robot_dancer.files.access import warn

    missed = [trouble for trouble in troubles if trouble]
    if not troubles:
        warn(skeleton, "was not copied, since no beat was found to copy it on; check the sound")
    elif len(missed) > min(_BEATS_TO_FIND_A_PARTNER, len(troubles) - 1):
        reason = max(dict.fromkeys(missed), key=missed.count)
        warn(skeleton, f"was not copied on {len(missed)} of {len(troubles)} beats: {reason}")
