"""The pitches of a sound, by any method."""

from collections.abc import Callable, Iterable

import numpy as np

from robot_dancer.audio.recording import Recording
from robot_dancer.chain.factories import file_or_none
from robot_dancer.chain.graph import Blocks
from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.files import read_pitch_network
from robot_dancer.files.models import read_overtone_corpus
from robot_dancer.pitch import PianoRoll, PitchTracker, transcription
from robot_dancer.settings import PitchTrackerSettings, Settings
from robot_dancer.settings.pitch import PITCH_METHODS


def pitch_method(
    method: str, settings: PitchTrackerSettings, *, live: bool
) -> Callable[[Blocks], Iterable[PianoRoll]]:
    """Check the choice and load its model; return what turns one sound into stretches of notes."""
    if method not in PITCH_METHODS:
        raise RobotDancerError(
            f"there is no method '{method}'; {nearest_name(method, PITCH_METHODS)}"
        )
    if method == "default":
        network = read_pitch_network(file_or_none(settings.model))
        if live:
            return lambda blocks: transcription.follow(blocks, PitchTracker(network, settings))
        return lambda blocks: [
            transcription.transcribe(Recording(blocks), network, settings.threshold)
        ]
    if live:
        raise RobotDancerError(f"{method} needs the whole file; leave out --live, or --method")
    from robot_dancer.pitch.papers import methods

    if method == "nmf":
        return lambda blocks: [methods.vincent(blocks, settings).roll(settings.paper_threshold)]
    templates = (
        np.eye(6) if method == "lha" else read_overtone_corpus(file_or_none(settings.corpus))
    )
    return lambda blocks: [
        methods.sakaue(blocks, templates, settings).roll(settings.paper_threshold)
    ]


def track_pitches(
    blocks: Blocks, settings: Settings | None = None, *, method: str = "default", live: bool = False
) -> PianoRoll:
    """Return the notes of a sound. Unless `live`, the whole of it is heard first."""
    find = pitch_method(method, (settings or Settings()).pitch_tracker, live=live)
    return PianoRoll.joined(list(find(blocks)))
