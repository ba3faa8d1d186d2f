"""The `evaluate` commands."""

import dataclasses
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options, pairing
from robot_dancer.cli.console import complain
from robot_dancer.cli.evaluate_options import Shared, with_shared_options
from robot_dancer.errors import RobotDancerError, nearest_name

if TYPE_CHECKING:
    from robot_dancer.evaluation.report import Report

application = typer.Typer(help="Score results against annotations, with mir_eval.")


def _in_seconds(window: float) -> float:
    if not 0.001 <= window <= 1:
        raise typer.BadParameter("give 0.001 to 1 seconds, such as 0.1 for 100 ms")
    return window


Seeds = Annotated[int, typer.Option(min=1, max=1000, help="Average over this many seeds.")]
Window = Annotated[
    float, typer.Option(callback=_in_seconds, help="Seconds within which a beat is a hit.")
]


def _assigning(shared: Shared, parameter: str, value: object) -> Shared:
    """Let an option that was given stand for a parameter."""
    assignments = [*(shared.assignments or ()), f"{parameter}={value}"]
    return dataclasses.replace(shared, assignments=assignments) if value else shared


@application.command()
@with_shared_options
def beats(
    shared: Shared,
    skeleton: options.Skeleton = None,
    seeds: Seeds = 1,
    ablation: Annotated[
        bool, typer.Option("--ablation", help="Take tempo from audio, from vision and from both.")
    ] = False,
    window: Window = 0.07,
    rehearsed: options.Rehearsed = None,
) -> None:
    """Score beats, after the first 5 s. With --skeleton, both with the dancer and without."""
    from robot_dancer.cli.evaluate_run import Evaluation
    from robot_dancer.evaluation.beat_task import BeatTask

    shared = _assigning(shared, "recogniser.rehearsed", rehearsed)
    Evaluation(shared, BeatTask(seeds, ablation, window), pairing.BEATS, skeleton).run()


@application.command()
@with_shared_options
def chords(shared: Shared, live: options.Live = False, rehearsed: options.Rehearsed = None) -> None:
    """Score chords, as the share of time for which they are right."""
    from robot_dancer.cli.evaluate_run import Evaluation
    from robot_dancer.evaluation.tasks import ChordTask

    shared = _assigning(shared, "recogniser.rehearsed", rehearsed)
    Evaluation(shared, ChordTask(live or bool(rehearsed)), pairing.CHORDS).run()


@application.command()
@with_shared_options
def key(shared: Shared) -> None:
    """Score keys: exactly right, and with MIREX's part marks for near ones."""
    from robot_dancer.cli.evaluate_run import Evaluation
    from robot_dancer.evaluation.tasks import KeyTask

    Evaluation(shared, KeyTask(), pairing.KEYS).run()


@application.command()
@with_shared_options
def pitches(shared: Shared, init: options.Init = None, live: options.Live = False) -> None:
    """Score pitches frame by frame, against a table, MIDI or JAMS, as far as the sound goes."""
    from robot_dancer.cli.evaluate_run import Evaluation
    from robot_dancer.evaluation.tasks import PitchTask

    shared = _assigning(shared, "pitch_tracker.lha_init", init)
    Evaluation(shared, PitchTask(live), pairing.PITCHES).run()


@application.command()
@with_shared_options
def paper(
    shared: Shared,
    skeleton: options.Skeleton = None,
    seeds: Seeds = 30,
    window: Window = 0.1,
    examples: Annotated[
        list[str] | None,
        typer.Option("--example", metavar="STEM", help="A clip for Figure 7; repeatable."),
    ] = None,
) -> None:
    """Draw Figures 6, 7 and 8 of Ohkita et al. 2017 from your own clips, into the folder -o.

    The method is the paper's unless --method says otherwise, and --snr goes from 20 to -20 dB.
    """
    from robot_dancer.cli.evaluate_run import FIGURES, Drawing, Evaluation, is_folder
    from robot_dancer.evaluation.beat_task import BeatTask
    from robot_dancer.evaluation.experiment import comes_once
    from robot_dancer.evaluation.paper import EXAMPLES, SNRS, PaperExperiment
    from robot_dancer.messages.recording import is_bag

    if not (shared.output and is_folder(folder := shared.output)):
        raise RobotDancerError("the figures go into a folder; name it with -o")
    if shared.sweeps or (methods := shared.methods or ["paper"]) not in (["paper"], ["default"]):
        raise RobotDancerError("the figures show one live method; compare more by `evaluate beats`")
    snrs = shared.snrs or (list(SNRS) if shared.noise else None)
    shared = dataclasses.replace(shared, methods=methods, snrs=snrs)
    evaluation = Evaluation(shared, BeatTask(seeds, True, window), pairing.BEATS, skeleton)
    clips = {clip.name: clip for clip in evaluation.clips if not clip.result_of}
    if not clips or any(map(comes_once, clips.values())):
        raise RobotDancerError("the figures need recordings; give sound files and takes, or bags")
    if not (skeleton or any(is_bag(clip.path) for clip in clips.values())):
        raise RobotDancerError("the figures need the dancer; give --skeleton")
    for stem in set(examples or ()) - clips.keys():
        raise RobotDancerError(f"--example: there is no clip '{stem}'; {nearest_name(stem, clips)}")
    experiment = PaperExperiment.like(evaluation.experiment)
    six, seven, eight = ([folder / f"figure{n}{kind}" for kind in FIGURES] for n in (6, 7, 8))

    def draw(report: "Report") -> None:
        scored = list(dict.fromkeys(run.clip.name for run in report.runs if run.clip.name in clips))
        chosen = [clips[stem] for stem in examples or scored[:EXAMPLES] if stem in scored]
        experiment.draw_figure_6(six, report)
        if chosen:
            experiment.draw_figure_7(seven, report, chosen, window)
        if shared.noise:
            experiment.draw_figure_8(eight, report)
        else:
            complain("Figure 8 is left out; give --noise, a recording of a crowd")

    evaluation.run(experiment, Drawing([*six, *seven, *eight], draw))
