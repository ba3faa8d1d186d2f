"""The `pitches` command."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options

if TYPE_CHECKING:
    from robot_dancer.audio import AudioBlock


def pitches(
    inputs: options.Inputs,
    method: Annotated[str, typer.Option(help="default, nmf, lha or oc-lha.")] = "default",
    init: options.Init = None,
    live: options.Live = False,
    output: options.Output = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Find pitches: seconds, then each frequency. -o X.mid gives notes, X.png a piano roll."""
    from robot_dancer.chain.pitches import pitch_method
    from robot_dancer.cli.batch import analyse_all, longest_for
    from robot_dancer.files import read_settings
    from robot_dancer.files.pitches import format_f0, write_notes
    from robot_dancer.pitch import PianoRoll

    settings = read_settings(params, assignments or ()).changed("pitch_tracker", lha_init=init)
    find = pitch_method(method, settings.pitch_tracker, live=live)

    def write_midi(_: Path, blocks: Iterator["AudioBlock"], destination: Path) -> None:
        write_notes(destination, PianoRoll.joined(list(find(blocks))).notes())

    def draw(_: Path, blocks: Iterator["AudioBlock"], destination: Path) -> None:
        from robot_dancer.pictures.piano_roll import draw_piano_roll

        draw_piano_roll(destination, PianoRoll.joined(list(find(blocks))))

    writers = {".mid": write_midi, ".png": draw}
    analyse_all(
        inputs,
        output,
        ".f0",
        lambda _, blocks: format_f0(find(blocks)),
        writers,
        longest=longest_for(method, live),
    )
