"""Make Sakaue et al.'s Table 2 again, and rank Vincent et al.'s three NMFs on its piano pieces.

Each piece's scores are kept in the work folder, so a stopped run resumes.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path

import mido
import numpy as np
import soundfile
from rich.progress import track

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.scale import KEYS, note_number
from robot_dancer.chain import track_pitches
from robot_dancer.devices.soundfont import render
from robot_dancer.files import AudioFile, read_pitches
from robot_dancer.files.models.networks import read_overtone_corpus
from robot_dancer.pitch.events import Flags
from robot_dancer.pitch.papers.methods import Salience, sakaue, vincent
from robot_dancer.settings import PitchTrackerSettings

SECONDS, RATE = 32, 22_050
GROUPS = {
    "J001": "Piano",
    "J006": "Guitar",
    "J011": "Jazz duo",
    "J021": "Jazz trio+",
    "C012": "Chamber",
}
SAKAUE_THRESHOLDS = np.linspace(0.01, 0.99, 99)
VINCENT_THRESHOLDS = np.logspace(-40 / 20, -15 / 20, 26)

Method = Callable[[list[AudioBlock]], Salience]


def _excerpt(piece: Path, soundfont: Path, stem: Path) -> None:
    """Write the first 32 s without drums, as MIDI and as sound."""
    kept, now, written = mido.MidiTrack(), 0.0, 0
    for message in mido.MidiFile(piece, clip=True):
        now += message.time
        if now < SECONDS and not message.is_meta and getattr(message, "channel", 9) != 9:
            kept.append(message.copy(time=round(1000 * now) - written))
            written = round(1000 * now)
    for channel in range(16):  # FluidSynth goes on for as long as any note sounds
        wait = 0 if channel else 1000 * SECONDS - written
        kept.append(mido.Message("control_change", channel=channel, control=120, time=wait))
    mido.MidiFile(ticks_per_beat=500, tracks=[kept]).save(stem.with_suffix(".mid"))
    sound = render(stem.with_suffix(".mid"), soundfont, RATE)[: SECONDS * RATE]
    soundfile.write(stem.with_suffix(".flac"), sound * 0.9 / abs(sound).max(), RATE)


def _f_measure(truth: Flags, found: Flags) -> float:
    rows = min(len(truth), len(found))
    return float(2 * (truth[:rows] & found[:rows]).sum() / (truth.sum() + found.sum()))


def _scores(stem: Path, method: Method | None, thresholds: Floats) -> Floats:
    """Return F at the best threshold for this piece, and at the fixed one."""
    frames = read_pitches(stem.with_suffix(".mid")).frequencies
    truth = np.array([np.isin(KEYS, np.round(note_number(row))) for row in frames])
    with AudioFile(stem.with_suffix(".flac")) as file:
        blocks = list(file.blocks(SECONDS))
    if method is None:
        return np.array([np.nan, _f_measure(truth, track_pitches(blocks).sounding)])
    salience = method(blocks)
    best = max(_f_measure(truth, salience.values >= each) for each in thresholds)
    return np.array([best, _f_measure(truth, salience.roll().sounding)])


def _methods() -> dict[str, Method | None]:
    methods: dict[str, Method | None] = {"default": None}
    for constraint in ("smooth", "harmonic", "none"):
        settings = PitchTrackerSettings(nmf_constraint=constraint)
        methods[f"nmf {constraint}"] = partial(vincent, settings=settings)
    for init in ("linear", "exp", "random"):
        for name, templates in (("oc-lha", read_overtone_corpus()), ("lha", np.eye(6))):
            settings = PitchTrackerSettings(lha_init=init)
            methods[f"{name} {init}"] = partial(sakaue, templates=templates, settings=settings)
    return methods


def main() -> None:
    """Print each method's F as `per-piece threshold / fixed threshold`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pieces", type=Path, help="holds RWC_J001.mid and the other 39")
    parser.add_argument("--soundfont", type=Path, required=True, help="not the corpus's")
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--only", nargs="*", help="names of rows")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    print("| |", " | ".join(GROUPS.values()), "| All |")
    for name, method in _methods().items():
        if arguments.only and name not in arguments.only:
            continue
        groups, nmf = defaultdict(list), name.startswith("nmf")
        for piece in track(sorted(arguments.pieces.glob("*.mid")), name, transient=True):
            group = GROUPS[max(first for first in GROUPS if first <= piece.stem[-4:])]
            if name in ("nmf harmonic", "nmf none") and group != "Piano":
                continue
            stem, kept = arguments.work / piece.stem, arguments.work / f"{piece.stem} {name}.txt"
            if not stem.with_suffix(".flac").exists():
                _excerpt(piece, arguments.soundfont, stem)
            if not kept.exists():
                thresholds = VINCENT_THRESHOLDS if nmf else SAKAUE_THRESHOLDS
                np.savetxt(kept, _scores(stem, method, thresholds))
            groups[group].append(np.loadtxt(kept))
        columns = [groups[group] for group in GROUPS.values()]
        columns.append([scores for column in columns for scores in column] if all(columns) else [])
        cells = ("{:.3f} / {:.3f}".format(*np.mean(c, axis=0)) if c else "" for c in columns)
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
