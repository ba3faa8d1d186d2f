"""The front end for format-1 models, whose LSTMs give the features themselves."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.spectra import level
from robot_dancer.beat.events import AudioFeatures
from robot_dancer.beat.legacy.level_drop import level_drop_penalty
from robot_dancer.beat.legacy.lstm_network import OUTPUTS, PHASE, LstmNetwork, RunningLstms
from robot_dancer.beat.network.layers import aligned, stepwise_dense
from robot_dancer.beat.network.network_input import FRAME_PERIOD, band_spectra, own_input

# The head's columns, and then the onset's.
_BEAT, _DOWNBEAT, _MUSIC, _ONSET = 0, 1, 2, OUTPUTS
_TEMPO, _BAR = slice(19, 55), slice(55, OUTPUTS)
_TEMPOS = np.geomspace(55, 215, 36).astype(np.float32)


class LstmFrontEnd:
    """Gives every field of `AudioFeatures` each 20 ms, from the mean of the members' logits."""

    def __init__(self, network: LstmNetwork, own: OwnSound | None = None) -> None:
        self._own = (own or OwnSound()) if network.takes_own_sound else None
        self._spectra, self._lstms = band_spectra(), RunningLstms(network)
        self._heads, self._onsets = (
            aligned(each.swapaxes(1, 2)) for each in (network.head, network.onset)
        )
        self._frame, self._drop = 0, np.zeros(2)

    def process(self, samples: Floats, origin: float, delay: float) -> AudioFeatures:
        """Take 16 kHz samples of a stream that began at `origin` and comes `delay` s late."""
        powers = self._spectra.process(samples)
        first, self._frame = self._frame, self._frame + len(powers)
        times, levels = origin + np.arange(first, self._frame) * FRAME_PERIOD, level(powers)
        own = own_input(self._own, times) if self._own else powers[:, :0]
        members = zip(self._lstms.process(powers, own), self._heads, self._onsets, strict=True)
        votes = [
            np.hstack([stepwise_dense(states, head), stepwise_dense(hidden, onset)])
            for (hidden, states), head, onset in members
        ]
        logits = np.mean(votes, axis=0)
        if self._own:
            logits[:, _MUSIC] -= level_drop_penalty(levels, FRAME_PERIOD, self._drop)
        odds = np.exp(logits.clip(-40, 40))
        chances = (odds / (1 + odds)).T.copy()
        phase, tempo, bar = (
            odds[:, each] / odds[:, each].sum(axis=1, keepdims=True)
            for each in (PHASE, _TEMPO, _BAR)
        )
        return AudioFeatures(
            time=origin + first * FRAME_PERIOD,
            frame_period=FRAME_PERIOD,
            delay=delay + self._spectra.delay,
            level=levels,
            onset=chances[_ONSET],
            beat=chances[_BEAT],
            downbeat=chances[_DOWNBEAT],
            music=chances[_MUSIC],
            tempos=_TEMPOS,
            tempo_likelihood=tempo,
            phase=phase,
            bar=bar,
        )
