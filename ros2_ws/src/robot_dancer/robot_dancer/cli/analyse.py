"""The commands that work on files."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import Progress
from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.audio import AudioBlock


def beats(
    inputs: options.Inputs,
    skeleton: options.Skeleton = None,
    method: options.BeatMethod = None,
    lead: Annotated[
        float | None,
        typer.Option(help="Seconds ahead that each beat is decided; 0.25 if not given."),
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Fixes the random numbers.")] = None,
    output: options.Output = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Find beats as a live listener would: seconds, then the position in the bar."""
    from robot_dancer.chain import track_beats
    from robot_dancer.cli.batch import analyse_all
    from robot_dancer.files import read_settings
    from robot_dancer.files.annotations import format_beats
    from robot_dancer.files.skeleton import frames_for

    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.changed("beat_tracker", lead=lead, seed=seed)

    def analyse(path: Path, blocks: Iterator["AudioBlock"]) -> Iterable[str]:
        return format_beats(track_beats(blocks, frames_for(path, skeleton), settings))

    analyse_all(inputs, output, ".beats", analyse)


def chords(
    inputs: options.Inputs,
    method: Annotated[str | None, typer.Option(help="default or vmf.")] = None,
    live: Annotated[
        bool, typer.Option("--live", help="Give what was believed at each time.")
    ] = False,
    output: options.Output = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Find chords: start, end and name."""
    from robot_dancer.chain import track_chords
    from robot_dancer.cli.batch import analyse_all
    from robot_dancer.files import read_settings
    from robot_dancer.files.annotations import format_spans

    settings = read_settings(params, assignments or ()).changed("chord_classifier", method=method)
    analyse_all(
        inputs,
        output,
        ".lab",
        lambda _, blocks: format_spans(track_chords(blocks, settings, live=live)),
    )


def dance(
    audio: Annotated[Path, typer.Argument(help="A sound file, or - for a WAV stream.")],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", help=".csv (joints), .mid (voice) or .mcap (all topics)."),
    ],
    skeleton: options.Skeleton = None,
    method: options.BeatMethod = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Run the live chain faster than real time, and write the performance."""
    from robot_dancer.chain import perform
    from robot_dancer.cli.batch import blocks_with_progress, refuse_overwriting
    from robot_dancer.files import AudioFile, performance, read_settings
    from robot_dancer.files.audio import LIVE_BLOCK
    from robot_dancer.files.skeleton import frames_for

    writers = {
        ".csv": performance.write_joint_angles,
        ".mid": performance.write_midi,
        ".mcap": performance.write_bag,
    }
    if output.suffix.lower() not in writers:
        raise RobotDancerError(
            f"{output}: is of no kind that dance writes; use {', '.join(writers)}"
        )
    refuse_overwriting(output, [audio, skeleton, params])
    settings = read_settings(params, assignments or ()).with_beat_method(method)
    with AudioFile(audio) as file, closing(Progress("Dancing", 1)) as progress:
        blocks = blocks_with_progress(file, progress, seconds=LIVE_BLOCK)
        writers[output.suffix.lower()](
            output, perform(blocks, frames_for(audio, skeleton), settings)
        )


def params(params: options.Params = None, assignments: options.Assignments = None) -> None:
    """Print every parameter, described, as a file for --params."""
    from robot_dancer.files.parameters import format_settings, read_settings

    print(format_settings(read_settings(params, assignments or ())), end="")
