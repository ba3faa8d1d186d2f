"""Build the beat listener with its network, and find the beats of a whole recording."""

import dataclasses
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.recording import Recording
from robot_dancer.audio.spectra import level
from robot_dancer.beat import AudioTempo, Beat, BeatNetwork
from robot_dancer.beat.legacy.lstm_network import LstmNetwork
from robot_dancer.beat.network.front_end import StepInputs
from robot_dancer.beat.network.network_input import FRAME_PERIOD
from robot_dancer.beat.offline import decode_beats
from robot_dancer.chain.beam import through_the_array
from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.files import read_beat_network
from robot_dancer.files.sound.samples import Sound, as_blocks
from robot_dancer.settings import AudioTempoSettings, Settings
from robot_dancer.settings.beat import BEAT_METHODS

OFFLINE = "offline"
"""The name of the whole-file method, which no node can run."""

_RUN = 10  # chunks, of about a second, that go through the network at once
_LONGEST_REST = 1.3  # s of silence that may hold a beat: just over one at the slowest tempo


def check_beat_method(method: str | None) -> None:
    """Refuse a name that is neither a live method's nor OFFLINE."""
    if method not in (None, *BEAT_METHODS, OFFLINE):
        hint = nearest_name(method, (*BEAT_METHODS, OFFLINE))
        raise RobotDancerError(f"there is no beat method '{method}'; {hint}")


def _network(settings: AudioTempoSettings) -> BeatNetwork | LstmNetwork:
    return read_beat_network(Path(settings.model) if settings.model else None)


def make_audio_tempo(settings: AudioTempoSettings, own: OwnSound | None = None) -> AudioTempo:
    """Build the listener, with whatever model it needs."""
    if settings.method == "paper":
        return AudioTempo(settings)
    own = own if settings.own_sound == "discount" else None
    return AudioTempo(settings, _network(settings), own)


def annotate_beats(blocks: Sound, settings: Settings | None = None) -> list[Beat]:
    """Find the beats and bars of a whole recording, using what comes after each beat too.

    Args:
        blocks: Up to six hours of sound: a file's path, or blocks in capture order.
        settings: `audio_tempo.model`, `beat_tracker.tempo` and `silence_level` are used.

    Returns:
        The beats in order. Each is decided at the recording's end. Silence and noise give none.

    Raises:
        RobotDancerError: If the sound is too long, or the model is unreadable or of format 1.

    Example:
        >>> from robot_dancer.synthetic import make_song
        >>> beats = annotate_beats(make_song(120, "CFGC").blocks())
        >>> [beat.bar_position for beat in beats[:6]], round(beats[2].time - beats[1].time, 1)
        ([1, 2, 3, 4, 1, 2], 0.5)
    """
    blocks, settings = through_the_array(as_blocks(blocks), settings or Settings())
    if not isinstance(network := _network(settings.audio_tempo), BeatNetwork):
        raise RobotDancerError(
            f"{settings.audio_tempo.model}: a format-1 model only works live; "
            "leave audio_tempo.model empty for the offline method"
        )
    recording, steps, loud = Recording(blocks), StepInputs(network), []

    def frames() -> Iterator[tuple[Floats, Floats]]:
        chunks = recording.chunks(then_silence=0.1)
        while run := list(islice(chunks, _RUN)):
            powers, inputs = steps.process(np.concatenate(run))
            loud.append(level(powers) > settings.beat_tracker.silence_level)
            yield powers, inputs

    beats = decode_beats(frames(), network, settings.beat_tracker.tempo)
    sounding = np.flatnonzero(np.concatenate(loud)) * FRAME_PERIOD
    edges = np.concatenate([[-np.inf], sounding, [np.inf]])
    kept = []
    for beat in beats:
        after = np.searchsorted(edges, beat.time)
        before_it, after_it = beat.time - edges[after - 1], edges[after] - beat.time
        in_sound = min(before_it, after_it) < 3 * FRAME_PERIOD
        if (in_sound or before_it + after_it < _LONGEST_REST) and beat.time < recording.seconds:
            kept.append(beat)
    end = recording.start + recording.seconds
    return [
        dataclasses.replace(beat, time=recording.start + beat.time, decided_at=end, count=count)
        for count, beat in enumerate(kept)
    ]
