"""What each stored model gives for one short song.

`files/` holds a bag, a parameter file, a move file and a model of each kind as commit 41b8021
wrote them. The networks are tiny, with random weights. `files/results.npz` holds what that commit
computed with each, by the functions here.
The beat network of format 2 and its results are commit 32aa7a1's. The one of format 3, the moves
of format 2 and the files named `5be4c02` are that commit's, and so is the pitch network's result
at a fixed tuning. How the moves of formats 1 and 2 are danced is commit 4f70815's.
The beat network of format 4 and its results are commit 1a54d07's.
"""

from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import soundfile

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.note_spectra import NoteSpectra
from robot_dancer.beat import AudioTempo, Beat
from robot_dancer.chain import track_chords, track_pitches
from robot_dancer.dance import Choreographer
from robot_dancer.dance.move import QUALITIES
from robot_dancer.files import read_beat_network, read_body, read_moves, read_pitch_network
from robot_dancer.harmony import Chord, Harmony
from robot_dancer.pitch import PitchTracker
from robot_dancer.settings import (
    AudioTempoSettings,
    ChoreographerSettings,
    PitchTrackerSettings,
    Settings,
)

FILES = Path(__file__).with_name("files")


def sound():
    samples, rate = soundfile.read(FILES / "song.flac", dtype="float32")
    return AudioBlock(0.0, rate, samples)


def beat_network(name):
    listener = AudioTempo(AudioTempoSettings(), read_beat_network(FILES / f"{name}.npz"))
    (features,) = listener.process(sound())
    return np.array([features.beat, features.downbeat])


def pitch_network_at_a440(_):
    """How the tuning is found is no part of a model file, and a fifth of a cent shows here."""
    tracker = PitchTracker(read_pitch_network(FILES / "pitch_network.npz"), PitchTrackerSettings())
    with mock.patch("robot_dancer.pitch.tracker.NoteSpectra", partial(NoteSpectra, tuning=0.0)):
        return np.concatenate([each.salience for each in tracker.process(sound())])[::25]


def chords(name, method):
    model = str(FILES / f"{name}.npz")
    settings = Settings().changed("chord_classifier", method=method, model=model)
    spans = list(track_chords([sound()], settings))
    return np.array([next(s.label for s in spans if s.end > time) for time in (1.8, 3.9)])


def overtone_corpus(name):
    settings = Settings().changed("pitch_tracker", corpus=str(FILES / f"{name}.npz"), iterations=3)
    block = sound()
    roll = track_pitches(
        [AudioBlock(0.0, block.rate, block.samples[: block.rate])], settings, method="oc-lha"
    )
    return np.array(sorted({note.key for note in roll.notes()}))


def moves(name):
    repertoire = read_moves(FILES / f"{name}.yaml")
    mine = (repertoire.moves["C:maj"], repertoire.moves["A:min"], repertoire.bow)
    return np.vstack([[*move.keys, move.bounce] for move in mine])


def steps(name):
    wave = read_moves(FILES / f"{name}.yaml").moves["C:maj"]
    rows = [[beat, step.foot, *step.to, step.lift] for beat, step in sorted(wave.steps.items())]
    return np.concatenate([moves(name).ravel(), *rows, [wave.energy]])


def strokes(name):
    wave = read_moves(FILES / f"{name}.yaml").moves["C:maj"]
    rows = [
        [beat, each.share, QUALITIES.index(each.quality), each.arms, *each.pose]
        for beat, own in enumerate(wave.strokes)
        for each in own
    ]
    return np.concatenate([moves(name).ravel(), *rows, sorted(wave.glances)])


def dance(name, footwork):
    """Dance a file's own two moves to uneven beats, by chord. Return each plan at some instants."""
    settings = ChoreographerSettings(footwork=footwork, phrasing="chord", bow=False)
    dancer, poses = Choreographer(read_body(), read_moves(FILES / f"{name}.yaml"), settings), []
    for count, label in enumerate(["C"] * 6 + ["Am"] * 4):
        time = 1 + 0.55 * count + 0.02 * (count % 3)
        dancer.hear(Chord(time - 0.9, time - 0.6, time - 0.6, Harmony.from_label(label)))
        plan = dancer.process(Beat(time, time - 0.25, count, 0.55, count % 4 + 1, 4))
        poses.append(plan.at(time + np.array([-0.1, 0.1, 0.3, 0.9])))
    return np.concatenate(poses)


RESULTS = {
    "beat_network": beat_network,
    "beat_network_own_sound": beat_network,
    "beat_network_format_2": beat_network,
    "beat_network_format_3": beat_network,
    "beat_network_format_4": beat_network,
    "pitch_network_at_a440": pitch_network_at_a440,
    "chord_network": lambda name: chords(name, "default"),
    "vmf": lambda name: chords(name, "vmf"),
    "sumi": lambda name: chords(name, "sumi"),
    "overtone_corpus": overtone_corpus,
    "moves": moves,
    "moves_format_2": steps,
    "moves_danced": lambda _: dance("moves", "never"),
    "moves_format_2_danced": lambda _: dance("moves_format_2", "never"),
    "moves_format_2_stepped": lambda _: dance("moves_format_2", "always"),
    "moves_format_3": strokes,
}
