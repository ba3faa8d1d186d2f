"""The `train` commands, which make models from a user's own material."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from robot_dancer.cli.console import Progress
from robot_dancer.cli.overwriting import refuse_overwriting
from robot_dancer.errors import RobotDancerError

application = typer.Typer(help="Make a model of your own, for a method that follows a paper.")

Model = Annotated[Path, typer.Option("--output", "-o", help="The .npz file to write.")]


@application.command()
def chords(
    inputs: Annotated[list[Path], typer.Argument(metavar="AUDIO...", help="Files or folders.")],
    method: Annotated[str, typer.Option(help="vmf or sumi.")],
    output: Model,
    truth: Annotated[
        Path | None, typer.Option(help="A folder of .lab files; by default, beside the sound.")
    ] = None,
    components: Annotated[int, typer.Option(min=1, max=64, help="In each mixture.")] = 4,
    plain_chroma: Annotated[
        bool, typer.Option("--plain-chroma", help="Sum plain power, as the papers do.")
    ] = False,
    untied: Annotated[
        bool, typer.Option("--untied", help="vmf only: fit each of the 24 chords by itself.")
    ] = False,
) -> None:
    """Fit a chord model to sound with .lab files. Use it with --set chord_classifier.model=FILE."""
    from robot_dancer.cli.pairing import CHORDS, matched
    from robot_dancer.files import read_beats, read_spans
    from robot_dancer.files.access import blaming
    from robot_dancer.files.models.chord_models import (
        read_sumi_model,
        write_sumi_model,
        write_vmf_model,
    )
    from robot_dancer.harmony.papers.sumi import fit_sumi
    from robot_dancer.learning import Example, indexed, learn_vmf, sumi_frames
    from robot_dancer.messages.recording import read_recording

    if method not in ("vmf", "sumi"):
        raise RobotDancerError(f"'{method}' cannot be trained here; use vmf or sumi")
    if untied and method != "vmf":
        raise RobotDancerError("sumi ties its mixtures, as its paper does; leave out --untied")
    labelled = []
    for given in inputs:
        folder = truth or (given if given.is_dir() else given.parent)
        for sound, labels in matched([given], folder, CHORDS):
            if labels is None:
                raise RobotDancerError(f"{sound}: has no .lab file in {folder}; add one")
            refuse_overwriting(output, [sound, labels, labels.with_suffix(".beats")])
            with blaming(labels):
                if not len(spans := indexed(read_spans(labels))):
                    raise RobotDancerError("holds no chords; check the path")
            labelled.append((sound, spans, labels.with_suffix(".beats")))

    def examples() -> Iterator[Example]:
        with closing(Progress("Learning", len(labelled))) as progress:
            for done, (sound, spans, beats) in enumerate(labelled):
                progress.reach(done)
                annotated = read_beats(beats)[:, 0] if beats.exists() else None
                yield Example(read_recording(sound)[0], spans, annotated)

    if method == "vmf":
        mixture = learn_vmf(examples(), components, plain_chroma=plain_chroma, tied=not untied)
        write_vmf_model(output, mixture)
    else:
        frames, shipped = sumi_frames(examples(), plain_chroma=plain_chroma), read_sumi_model()
        # The shipped mixtures can stand in for a rare chord only on their own kind of chroma.
        model = fit_sumi(*frames, components, shipped.bigrams if plain_chroma else shipped)
        write_sumi_model(output, model._replace(plain_chroma=plain_chroma))
    print(f"{output}: learnt from {len(labelled)} recordings")


@application.command()
def overtones(
    soundfont: Annotated[Path, typer.Argument(help="A General MIDI .sf2 or .sf3 file.")],
    output: Model,
    depth: Annotated[
        int, typer.Option(min=1, help="Instruments kept at each end of each overtone's range.")
    ] = 2,
) -> None:
    """Build OC-LHA's overtone corpus. Use it with --set pitch_tracker.corpus=FILE."""
    from robot_dancer.devices.soundfont import play_notes
    from robot_dancer.files.access import blaming
    from robot_dancer.files.models.networks import write_model
    from robot_dancer.pitch.papers.overtone_corpus import PROGRAMS, build_corpus

    refuse_overwriting(output, [soundfont])
    notes = play_notes(soundfont, [(program, 69) for program in PROGRAMS], seconds=1.0)
    with blaming(soundfont):
        templates = build_corpus(notes, depth)
    write_model(output, "overtone corpus", {"templates": templates})
    print(f"{output}: {len(templates)} templates")
