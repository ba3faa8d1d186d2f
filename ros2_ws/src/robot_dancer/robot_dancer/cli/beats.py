"""The `beats` command."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options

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
    """Find beats as a live listener would: seconds, then the position in the bar.

    -o X.png plots the likelihoods, and -o X.wav adds a click on each beat.
    """
    from robot_dancer.chain import track_beats
    from robot_dancer.chain.dancers import frames_for
    from robot_dancer.chain.live import beat_events
    from robot_dancer.cli.batch import analyse_all
    from robot_dancer.files import read_settings
    from robot_dancer.files.annotations import format_beats

    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.changed("beat_tracker", lead=lead, seed=seed)

    def analyse(path: Path, blocks: Iterator["AudioBlock"]) -> Iterable[str]:
        return format_beats(track_beats(blocks, frames_for(path, skeleton, settings), settings))

    def write(path: Path, blocks: Iterator["AudioBlock"], destination: Path) -> None:
        events = chain.from_iterable(
            beat_events(blocks, frames_for(path, skeleton, settings), settings)
        )
        if destination.suffix.lower() == ".png":
            from robot_dancer.pictures.beats import draw_beats

            draw_beats(destination, events)
        else:
            from robot_dancer.files.clicks import write_clicks

            write_clicks(destination, events)

    analyse_all(
        inputs,
        output,
        ".beats",
        analyse,
        {".png": write, ".wav": write},
        other_inputs=[skeleton, params],
    )
