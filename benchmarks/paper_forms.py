"""Score `vmf` and `sumi` with each of our departures from their papers undone."""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.recording import Recording
from robot_dancer.chain import track_beats
from robot_dancer.chain.chords import spans_of
from robot_dancer.cli.pairing import CHORDS, matched
from robot_dancer.evaluation import score_chords
from robot_dancer.files import Span, read_beats, read_chord_model, read_spans
from robot_dancer.files.models.chord_models import read_sumi_model
from robot_dancer.harmony import ChordClassifier, Mixture
from robot_dancer.harmony.papers.sumi import SumiModel, decode_sumi, eighth_notes, fit_sumi
from robot_dancer.harmony.papers.sumi_features import sumi_features
from robot_dancer.learning import Example, indexed, learn_vmf, sumi_frames
from robot_dancer.messages.recording import read_recording
from robot_dancer.settings import ChordClassifierSettings

_COMPONENTS = 4
_OURS = ChordClassifierSettings()
_PAPERS = ChordClassifierSettings(vmf_persistence=0, vmf_no_chord=False, frame_weight=1)

Forms = dict[str, tuple[Mixture | SumiModel, ChordClassifierSettings]]


def _forms(folder: Path) -> Forms:
    examples = [
        Example(
            read_recording(labels.with_suffix(".flac"))[0],
            indexed(read_spans(labels)),
            read_beats(labels.with_suffix(".beats"))[:, 0],
        )
        for labels in sorted(folder.glob("*.lab"))
    ]

    def vmf(*, plain_chroma: bool = False, tied: bool = True) -> Mixture:
        return learn_vmf(examples, _COMPONENTS, plain_chroma=plain_chroma, tied=tied)

    def sumi(*, plain: bool) -> SumiModel:
        frames, fallback = sumi_frames(examples, plain_chroma=plain), read_sumi_model()
        model = fit_sumi(*frames, _COMPONENTS, fallback.bigrams if plain else fallback)
        return model._replace(plain_chroma=plain)

    shipped, plain_sumi = read_chord_model(), sumi(plain=True)
    return {
        "vmf, shipped": (shipped, _OURS),
        "vmf, shipped, no tempering": (shipped, ChordClassifierSettings(vmf_tempering=1)),
        "vmf, shipped, no prior": (shipped, ChordClassifierSettings(vmf_persistence=0)),
        "vmf, shipped, 24 classes": (shipped, ChordClassifierSettings(vmf_no_chord=False)),
        "vmf, retrained": (vmf(), _OURS),
        "vmf, untied": (vmf(tied=False), _OURS),
        "vmf, plain chroma": (vmf(plain_chroma=True), _OURS),
        "vmf, the paper's form": (vmf(plain_chroma=True, tied=False), _PAPERS),
        "sumi, retrained": (sumi(plain=False), _OURS),
        "sumi, plain chroma": (plain_sumi, _OURS),
        "sumi, the paper's form": (plain_sumi, _PAPERS),
    }


def _chords(blocks: list[AudioBlock], forms: Forms) -> Iterator[tuple[str, list[Span]]]:
    """Run every form on one tracking of the beat."""
    beats, end = list(track_beats(blocks)), blocks[-1].end
    eighths = eighth_notes([beat.time for beat in beats], end)
    features = [sumi_features(Recording(blocks), plain_chroma=plain) for plain in (False, True)]
    for name, (model, settings) in forms.items():
        if isinstance(model, SumiModel):
            found = decode_sumi(features[model.plain_chroma], eighths, end, model, settings)
            yield name, spans_of(found.chords, end)
            continue
        classifier = ChordClassifier(model, settings)
        for beat in beats:
            classifier.follow(beat)
        chords = [chord for block in blocks for chord in classifier.process(block)]
        yield name, [Span(c.start, c.end, c.harmony.label) for c in chords + classifier.finish()]


def main() -> None:
    """Print each form's mean majmin on each set."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path, help="a folder from training.corpus.render")
    parser.add_argument(
        "--set", type=Path, nargs=2, action="append", required=True, metavar=("SOUND", "LABELS")
    )
    arguments = parser.parse_args()
    forms = _forms(arguments.training)
    for sounds, labels in arguments.set:
        scores = defaultdict(list)
        for sound, truth in matched([sounds], labels, CHORDS):
            assert truth
            for name, spans in _chords(read_recording(sound)[0], forms):
                scores[name].append(score_chords(read_spans(truth), spans)["majmin"])
        for name, values in scores.items():
            print(sounds.name, len(values), name, f"{np.nanmean(values):.3f}", sep="\t", flush=True)


if __name__ == "__main__":
    main()
