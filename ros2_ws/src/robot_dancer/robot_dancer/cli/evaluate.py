"""The `evaluate` commands."""

from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import OUT_OF_MEMORY, Progress, complain
from robot_dancer.cli.overwriting import dancer_files, named_files, refuse_overwriting
from robot_dancer.cli.pairing import BEATS, CHORDS, KEYS, PITCHES, matched
from robot_dancer.errors import RobotDancerError

if TYPE_CHECKING:
    from robot_dancer.evaluation.report import Condition, Scores

application = typer.Typer(help="Score results against annotations, with mir_eval.")

Inputs = Annotated[
    list[Path],
    typer.Argument(
        metavar="INPUT...", help="Sound or bags to analyse, results to score, or folders."
    ),
]
Truth = Annotated[Path, typer.Option(help="An annotation, or a folder of them matched by stem.")]
Methods = Annotated[
    list[str] | None, typer.Option("--method", help="Repeat it to compare methods.")
]
ReportPath = Annotated[
    Path | None, typer.Option("--output", "-o", help="Also write .json or .png.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")]
EachFile = Annotated[bool, typer.Option("--each", help="Give each file a row.")]
Scored = Iterable[tuple["Condition", "Scores"]]


def _evaluate(
    pairs: list[tuple[Path, Path | None]],
    other_inputs: list[Path | None],
    score: Callable[[Path, Path], Scored],
    output: Path | None,
    *,
    as_json: bool,
    each: bool,
) -> None:
    from robot_dancer.evaluation.report import Report
    from robot_dancer.files.access import write_text

    if output and output.suffix.lower() not in (".json", ".png"):
        raise RobotDancerError(f"{output}: is of no kind that evaluate writes; use .json or .png")
    refuse_overwriting(output, [*(path for pair in pairs for path in pair), *other_inputs])
    report, failed = Report(), False
    with closing(Progress("Scoring", len(pairs))) as progress:
        for done, (path, annotation) in enumerate(pairs, 1):
            try:
                if annotation is None:
                    raise RobotDancerError(f"{path}: --truth has no file with its stem; add one")
                for condition, scores in list(score(path, annotation)):
                    report.add(condition, path, scores)
            except RobotDancerError as error:
                complain(error)
                failed = True
            except MemoryError:
                complain(f"{path}: {OUT_OF_MEMORY}")
                failed = True
            progress.reach(done)
    if report:
        print(report.json() if as_json else report.table(each_file=each), end="")
        if output and output.suffix.lower() == ".png":
            report.plot(output)
        elif output:
            write_text(output, report.json())
    if failed:
        raise typer.Exit(1)


@application.command()
def beats(
    inputs: Inputs,
    truth: Truth,
    skeleton: options.Skeleton = None,
    methods: Methods = None,
    seeds: Annotated[int, typer.Option(min=1, help="Average over this many seeds.")] = 1,
    ablation: Annotated[
        bool, typer.Option("--ablation", help="Take tempo from audio, from vision and from both.")
    ] = False,
    room: Annotated[Path | None, typer.Option(help="Play through this impulse response.")] = None,
    noise: Annotated[Path | None, typer.Option(help="Add this noise, at each --snr.")] = None,
    snrs: Annotated[
        list[float] | None, typer.Option("--snr", min=-100, max=100, help="In dB; repeatable.")
    ] = None,
    output: ReportPath = None,
    as_json: AsJson = False,
    each: EachFile = False,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Score beats, after the first 5 s. With --skeleton, both with the dancer and without."""
    from robot_dancer.chain.beats import OFFLINE
    from robot_dancer.chain.dancers import frames_for
    from robot_dancer.evaluation import degrade, score_beats
    from robot_dancer.evaluation.beat_experiment import BeatExperiment
    from robot_dancer.evaluation.report import Condition
    from robot_dancer.files import read_beats, read_settings
    from robot_dancer.messages.recording import open_recording

    if bool(noise) != bool(snrs):
        raise RobotDancerError("--noise and --snr go together; give both")
    settings = read_settings(params, assignments or ())
    experiment = BeatExperiment(
        settings=settings,
        methods=[
            method if method == OFFLINE else settings.with_beat_method(method).beat_tracker.method
            for method in methods or [settings.beat_tracker.method]
        ],
        seeds=seeds,
        ablation=ablation,
        room=degrade.read_response(room) if room else None,
        noise=degrade.read_mono(noise) if noise else None,
        snrs=snrs or (),
    )

    def score(path: Path, annotation: Path) -> Scored:
        true_beats = read_beats(annotation)
        if not len(true_beats):
            raise RobotDancerError(f"{annotation}: holds no beats; check the path")
        if path.suffix.lower() in BEATS.suffixes:
            return [
                (Condition(path.resolve().parent.name), score_beats(true_beats, read_beats(path)))
            ]
        blocks, frames = open_recording(path)
        runs = experiment.run(
            path.stem, blocks, list(frames_for(path, skeleton, settings)) or frames
        )
        return [(condition, score_beats(true_beats, found)) for condition, found in runs]

    pairs = matched(inputs, truth, BEATS)
    dancers = dancer_files((path for path, _ in pairs), skeleton)
    given = [room, noise, *dancers, *named_files(params, settings)]
    _evaluate(pairs, given, score, output, as_json=as_json, each=each)


@application.command()
def chords(
    inputs: Inputs,
    truth: Truth,
    methods: Methods = None,
    live: options.Live = False,
    output: ReportPath = None,
    as_json: AsJson = False,
    each: EachFile = False,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Score chords, as the share of time for which they are right."""
    from robot_dancer.chain import track_chords
    from robot_dancer.evaluation import score_chords
    from robot_dancer.evaluation.report import Condition
    from robot_dancer.files import read_settings, read_spans
    from robot_dancer.files.access import blaming
    from robot_dancer.messages.recording import open_recording

    settings = read_settings(params, assignments or ())
    choices = [
        settings.changed("chord_classifier", method=method)
        for method in methods or [settings.chord_classifier.method]
    ]

    def score(path: Path, annotation: Path) -> Scored:
        true_chords, results = read_spans(annotation), {}
        if not true_chords:
            raise RobotDancerError(f"{annotation}: holds no chords; check the path")
        if path.suffix.lower() in CHORDS.suffixes:
            results[path.resolve().parent.name] = read_spans(path)
        else:
            blocks, _ = open_recording(path)
            for choice in choices:
                name = choice.chord_classifier.method + (", live" if live else "")
                results[name] = list(track_chords(blocks, choice, live=live))
        with blaming(annotation):
            return [
                (Condition(name), score_chords(true_chords, found))
                for name, found in results.items()
            ]

    given = named_files(params, settings)
    _evaluate(matched(inputs, truth, CHORDS), given, score, output, as_json=as_json, each=each)


@application.command()
def key(
    inputs: Inputs,
    truth: Truth,
    methods: Methods = None,
    output: ReportPath = None,
    as_json: AsJson = False,
    each: EachFile = False,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Score keys: exactly right, and with MIREX's part marks for near ones."""
    from robot_dancer.chain import track_key
    from robot_dancer.evaluation import score_key
    from robot_dancer.evaluation.report import Condition
    from robot_dancer.files import read_key, read_settings
    from robot_dancer.messages.recording import open_recording

    settings = read_settings(params, assignments or ())
    choices = [settings.changed("chord_classifier", method=each) for each in methods or ()]

    def score(path: Path, annotation: Path) -> Scored:
        true_key = read_key(annotation)
        if path.suffix.lower() in KEYS.suffixes:
            yield Condition(path.resolve().parent.name), score_key(true_key, read_key(path))
            return
        blocks, _ = open_recording(path)
        for choice in choices or [settings]:
            found = track_key(blocks, choice)
            yield Condition(choice.chord_classifier.method), score_key(true_key, found)

    given = named_files(params, settings)
    _evaluate(matched(inputs, truth, KEYS), given, score, output, as_json=as_json, each=each)


@application.command()
def pitches(
    inputs: Inputs,
    truth: Truth,
    methods: Methods = None,
    init: options.Init = None,
    live: options.Live = False,
    output: ReportPath = None,
    as_json: AsJson = False,
    each: EachFile = False,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Score pitches frame by frame, against a table, MIDI or JAMS, as far as the sound goes."""
    from robot_dancer.chain.pitches import pitch_method
    from robot_dancer.evaluation import score_pitches
    from robot_dancer.evaluation.report import Condition
    from robot_dancer.files import read_pitches, read_settings
    from robot_dancer.files.annotations.pitches import PitchFrames
    from robot_dancer.messages.recording import open_recording
    from robot_dancer.pitch import PianoRoll

    settings = read_settings(params, assignments or ()).changed("pitch_tracker", lha_init=init)
    finders = {
        m: pitch_method(m, settings.pitch_tracker, live=live) for m in methods or ["default"]
    }

    def score(path: Path, annotation: Path) -> Scored:
        true_pitches = read_pitches(annotation)
        if not any(map(len, true_pitches.frequencies)):
            raise RobotDancerError(f"{annotation}: holds no pitches; check the path")
        if path.suffix.lower() in PITCHES.suffixes:
            scores = score_pitches(true_pitches, read_pitches(path))
            yield Condition(path.resolve().parent.name), scores
            return
        blocks, _ = open_recording(path)
        true_pitches = true_pitches.until(max(block.end for block in blocks))
        for method, find in finders.items():
            roll = PianoRoll.joined(list(find(blocks)))
            found = PitchFrames(roll.times, roll.frequencies())
            yield Condition(method + ", live" * live), score_pitches(true_pitches, found)

    given = named_files(params, settings)
    _evaluate(matched(inputs, truth, PITCHES), given, score, output, as_json=as_json, each=each)
