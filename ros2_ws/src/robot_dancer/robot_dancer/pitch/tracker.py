"""The listener that says which pitches are sounding now."""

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
from robot_dancer.settings import PitchTrackerSettings

_HYSTERESIS = 0.4


class PitchNetworkStream:
    """The network over one stream of 16 kHz sound."""

    def __init__(self, network: NoteNetwork) -> None:
        self.spectra = NoteSpectra(network_output.HOP)
        self._network = NoteNetworkStream(network, KEYS)

    def process(self, samples: Floats) -> tuple[Floats, Floats, Flags]:
        """Return logits [frames, OUTPUTS, 88], cents of tuning, and which frames are silent."""
        views, facts = self.spectra.process(samples)
        return self._network.process(views), 100 * facts[:, 1], facts[:, 0] < SILENCE_LEVEL


def log_odds(probability: float) -> float:
    """Return the logit of a threshold."""
    return float(np.log(probability / (1 - probability)))


@kernel
def _follow(excess: Floats, on: Flags) -> Flags:
    """A key must pass the threshold by a margin to change, so that held notes do not flicker."""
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
    """Gives a frame every 25 ms, which describes the sound 25 ms before the newest sample."""

    def __init__(self, network: NoteNetwork, settings: PitchTrackerSettings | None = None) -> None:
        self._network = network
        self._threshold = log_odds((settings or PitchTrackerSettings()).threshold)
        self._conditioner: Conditioner | None = None

    def process(self, block: AudioBlock) -> list[Pitches]:
        """Return the frames that this block completes, as one event or none."""
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner, self._ear = Conditioner(block), PitchNetworkStream(self._network)
            self._frames, self._on = 0, np.zeros(len(KEYS), bool)
        logits, tuning, silent = self._ear.process(self._conditioner.process(block))
        first, self._frames = self._frames + 1 - network_output.LIVE_LAG, self._frames + len(logits)
        if not len(logits):
            return []
        live = np.where(silent[:, None], np.float32(-30), logits[:, network_output.LIVE])
        salience = (0.5 + 0.5 * np.tanh(live.astype(np.float64) / 2)).astype(np.float32)
        return [
            Pitches(
                time=self._conditioner.origin + first * network_output.FRAME_PERIOD,
                frame_period=network_output.FRAME_PERIOD,
                delay=network_output.LIVE_LAG * network_output.FRAME_PERIOD
                + self._conditioner.delay,
                tuning=tuning,
                salience=salience,
                sounding=_follow(live - np.float32(self._threshold), self._on),
                bass=_bass(salience),
            )
        ]
