"""The listener that says which pitches are sounding now."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import Conditioner
from robot_dancer.audio.note_network import NoteNetwork, NoteNetworkStream
from robot_dancer.audio.note_spectra import SILENCE_LEVEL, NoteSpectra
from robot_dancer.audio.scale import KEYS
from robot_dancer.jit import kernel
from robot_dancer.pitch import network_output
from robot_dancer.pitch.events import BASS_KEYS, Flags, Pitches
from robot_dancer.pitch.live_vibrato import VibratoHolder
from robot_dancer.pitch.pure_tone import PureToneDetector, PureTones
from robot_dancer.pitch.vibrato import off_scale
from robot_dancer.settings import PitchTrackerSettings

CERTAIN = 30.0
"""The logit of a key that is known to sound; its negative is that of one known not to."""

_HYSTERESIS = 0.4
"""Logits by which a key must pass the threshold to change, so that held notes do not flicker."""


class NetworkFrames(NamedTuple):
    """Logits [frames, OUTPUTS, 88], cents of tuning, the silent frames, and any lone tones.

    `gliding` [frames, 88] is each key's share off the scale.
    """

    logits: Floats
    tuning: Floats
    silent: Flags
    tones: PureTones
    gliding: Floats


def impose(tones: PureTones, logits: Floats, tuning: Floats) -> None:
    """Make each lone tone the only key of its frame in logits [frames, 88], at its own tuning."""
    logits[tones.frames] = -CERTAIN
    logits[tones.frames, tones.keys] = CERTAIN
    tuning[tones.frames] = tones.cents


class PitchNetworkStream:
    """The network over one stream of 16 kHz sound."""

    def __init__(self, network: NoteNetwork) -> None:
        self.spectra = NoteSpectra(network_output.HOP)
        self._network = NoteNetworkStream(network, KEYS)
        self._tones = PureToneDetector()

    def process(self, samples: Floats) -> NetworkFrames:
        """Return the frames that these samples complete."""
        views, facts = self.spectra.process(samples)
        level, tuning, _ = facts.T
        tones = self._tones.process(views, tuning)
        return NetworkFrames(
            self._network.process(views),
            100 * tuning,
            level < SILENCE_LEVEL,
            tones,
            off_scale(views),
        )


def log_odds(probability: float) -> float:
    """Return the logit of a threshold."""
    return float(np.log(probability / (1 - probability)))


@kernel
def _follow(excess: Floats, on: Flags) -> Flags:
    """Switch each key on and off with hysteresis."""
    sounding = np.empty(excess.shape, np.bool_)
    for frame in range(len(excess)):
        for key in range(len(on)):
            on[key] = excess[frame, key] > (-_HYSTERESIS if on[key] else _HYSTERESIS)
            sounding[frame, key] = on[key]
    return sounding


def _bass(salience: Floats) -> Floats:
    """A key is the bass if it sounds and none below it does."""
    bass = salience[:, :BASS_KEYS].copy()
    bass[:, 1:] *= np.cumprod(1 - salience[:, : BASS_KEYS - 1], axis=1)
    return bass


class PitchTracker:
    """Says which of the piano's keys are sounding, as the sound arrives.

    It gives a frame every 25 ms, which describes the sound 25 ms before the newest sample.

    Args:
        network: The weights, from `robot_dancer.files.read_pitch_network`.
        settings: Only `threshold` is used.

    Example:
        >>> from robot_dancer.files import read_pitch_network
        >>> tone = np.sin(2 * np.pi * 440 * np.arange(16_000) / 16_000)
        >>> (pitches,) = PitchTracker(read_pitch_network()).process(AudioBlock(0.0, 16_000, tone))
        >>> (21 + np.flatnonzero(pitches.sounding[-1])).tolist()  # MIDI note numbers
        [69]
    """

    def __init__(self, network: NoteNetwork, settings: PitchTrackerSettings | None = None) -> None:
        self._network = network
        self._threshold = log_odds((settings or PitchTrackerSettings()).threshold)
        self._conditioner: Conditioner | None = None

    def process(self, block: AudioBlock) -> list[Pitches]:
        """Hear the next block of sound.

        Args:
            block: Of any size and sample rate. After a leap in time, listening starts anew.

        Returns:
            The frames that this block completes, as one event or none.
        """
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner, self._stream = Conditioner(block), PitchNetworkStream(self._network)
            self._frames, self._on = 0, np.zeros(len(KEYS), bool)
            self._vibrato = VibratoHolder()
        samples = self._conditioner.process(block)
        logits, tuning, silent, tones, gliding = self._stream.process(samples)
        first, self._frames = self._frames + 1 - network_output.LIVE_LAG, self._frames + len(logits)
        if not len(logits):
            return []
        live = logits[:, network_output.LIVE].copy()
        impose(tones, live, tuning)
        gliding[tones.frames] = 0  # a lone tone has been measured, and is steady
        live[silent] = -CERTAIN
        salience = (0.5 + 0.5 * np.tanh(live.astype(np.float64) / 2)).astype(np.float32)
        sounding = _follow(live - np.float32(self._threshold), self._on)
        return [
            Pitches(
                time=self._conditioner.origin + first * network_output.FRAME_PERIOD,
                frame_period=network_output.FRAME_PERIOD,
                delay=network_output.LIVE_LAG * network_output.FRAME_PERIOD
                + self._conditioner.delay,
                tuning=tuning,
                salience=salience,
                sounding=self._vibrato.process(sounding, gliding),
                bass=_bass(salience),
            )
        ]
