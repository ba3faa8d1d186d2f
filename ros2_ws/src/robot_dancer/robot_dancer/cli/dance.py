"""The `dance` command."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import Progress
from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.events import Event


def dance(
    audio: Annotated[Path, typer.Argument(help="A sound file, or - for a WAV stream.")],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", help=".mp4 or .gif, .csv (joints), .mid (voice) or .mcap."),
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
    from robot_dancer.chain import perform
    from robot_dancer.cli.batch import blocks_with_progress, refuse_overwriting
    from robot_dancer.files import AudioFile, performance, read_settings
    from robot_dancer.files.audio import LIVE_BLOCK
    from robot_dancer.files.skeleton import frames_for
    from robot_dancer.messages.performance import write_bag

    def film(path: Path, events: Iterable["Event"]) -> None:
        from robot_dancer.pictures.film import write_film

        write_film(path, events, for_two=bool(skeleton))

    writers = {
        ".mp4": film,
        ".gif": film,
        ".csv": performance.write_joint_angles,
        ".mid": performance.write_midi,
        ".mcap": write_bag,
    }
    if output.suffix.lower() not in writers:
        raise RobotDancerError(
            f"{output}: is of no kind that dance writes; use {', '.join(writers)}"
        )
    refuse_overwriting(output, [audio, skeleton, params, lyrics])
    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.with_performance(mode, sing, lyrics)
    if settings.choreographer.mode != "moves" and not skeleton:
        raise RobotDancerError(f"{settings.choreographer.mode} needs a partner; give --skeleton")
    with AudioFile(audio) as file, closing(Progress("Dancing", 1)) as progress:
        blocks = blocks_with_progress(file, progress, seconds=LIVE_BLOCK)
        writers[output.suffix.lower()](
            output, perform(blocks, frames_for(audio, skeleton), settings)
        )
