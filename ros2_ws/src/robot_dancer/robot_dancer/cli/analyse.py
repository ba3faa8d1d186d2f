"""The commands that work on files."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import Progress
from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.audio import AudioBlock
    from robot_dancer.events import Event


def _longest(method: str, streaming: bool) -> float:
    """Return the most seconds that a method takes, so that more is refused before any work."""
    from robot_dancer.audio import recording
    from robot_dancer.files.audio import LONGEST

    return (
        LONGEST
        if streaming
        else recording.LONGEST
        if method == "default"
        else recording.LONGEST_FOR_PAPERS
    )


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
    from robot_dancer.chain.live import beat_events
    from robot_dancer.cli.batch import analyse_all
    from robot_dancer.files import read_settings
    from robot_dancer.files.annotations import format_beats
    from robot_dancer.files.skeleton import frames_for

    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.changed("beat_tracker", lead=lead, seed=seed)

    def analyse(path: Path, blocks: Iterator["AudioBlock"]) -> Iterable[str]:
        return format_beats(track_beats(blocks, frames_for(path, skeleton), settings))

    def write(path: Path, blocks: Iterator["AudioBlock"], destination: Path) -> None:
        events = chain.from_iterable(beat_events(blocks, frames_for(path, skeleton), settings))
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


def chords(
    inputs: options.Inputs,
    method: Annotated[str | None, typer.Option(help="default, vmf or sumi.")] = None,
    live: options.Live = False,
    output: options.Output = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Find chords: start, end and name. -o X.png draws a timeline."""
    from robot_dancer.chain.chords import check_chord_method, chords_and_keys, track_chords
    from robot_dancer.cli.batch import analyse_all
    from robot_dancer.files import read_settings
    from robot_dancer.files.annotations import format_spans

    settings = read_settings(params, assignments or ()).changed("chord_classifier", method=method)
    check_chord_method(settings.chord_classifier, live=live)

    def analyse(_: Path, blocks: Iterator["AudioBlock"]) -> Iterable[str]:
        return format_spans(track_chords(blocks, settings, live=live))

    def draw(_: Path, blocks: Iterator["AudioBlock"], destination: Path) -> None:
        from robot_dancer.pictures.chords import draw_chords

        draw_chords(destination, *chords_and_keys(blocks, settings, live=live))

    analyse_all(
        inputs,
        output,
        ".lab",
        analyse,
        {".png": draw},
        longest=_longest(
            settings.chord_classifier.method, live or settings.chord_classifier.method == "vmf"
        ),
    )


def key(
    inputs: options.Inputs,
    method: Annotated[str | None, typer.Option(help="default or sumi.")] = None,
    output: options.Output = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Find the key that holds longest, or X for none."""
    from robot_dancer.chain import track_key
    from robot_dancer.cli.batch import analyse_all
    from robot_dancer.files import read_settings

    settings = read_settings(params, assignments or ()).changed("chord_classifier", method=method)
    analyse_all(
        inputs,
        output,
        ".key",
        lambda _, blocks: [f"{track_key(blocks, settings).label}\n"],
        longest=_longest(settings.chord_classifier.method, streaming=False),
    )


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
    from robot_dancer.cli.batch import analyse_all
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
        longest=_longest(method, live),
    )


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


def params(params: options.Params = None, assignments: options.Assignments = None) -> None:
    """Print every parameter, described, as a file for --params."""
    from robot_dancer.files.parameters import format_settings, read_settings

    print(format_settings(read_settings(params, assignments or ())), end="")
