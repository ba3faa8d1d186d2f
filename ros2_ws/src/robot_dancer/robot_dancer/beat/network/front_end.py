"""The default front end: the beat network, and the hidden Markov model that it feeds."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.audio.spectra import level
from robot_dancer.beat.events import AudioFeatures
from robot_dancer.beat.legacy.accents import AccentCounter
from robot_dancer.beat.legacy.corrections import LstmPhase, corrected_likelihoods
from robot_dancer.beat.legacy.level_drop import level_drop_penalty
from robot_dancer.beat.legacy.lstm_network import LstmNetwork, RunningLstms
from robot_dancer.beat.network import hmm
from robot_dancer.beat.network import network_input as given
from robot_dancer.beat.network import network_output as out
from robot_dancer.beat.network.layers import RunningStack, Stack, stepwise_dense
from robot_dancer.beat.network.partials import PARTIAL_INPUTS, Partials

_LONGEST_RUN = 250  # steps that go through the layers at once, so that they stay in the cache
# Training punishes hearing music in noise, and `music_threshold` waits as well; once is enough.
_MUSIC_LOG_ODDS = 2.5
# A robot that hears itself keeps its own beat alive, so it must give up sooner. This undoes the
# fitted trust in the evidence of music, which favours faint music.
_OWN_SOUND_MUSIC_POWER = 2.4


class BeatNetwork(NamedTuple):
    """The weights of the default and the offline beat methods, from `read_beat_network`.

    Attributes:
        recurrent: In formats 2 and 3, a first stage whose LSTMs' outputs join the inputs.
        entry: Float32 [inputs + 1, channels], the first layer. Its last row is the bias.
            The inputs are the bands, any LSTMs' outputs and, from format 3 on, the partials.
        live: The layers that hear only the past.
        whole: Further layers, which read the live ones' channels from the end of a recording.

    Example:
        >>> from robot_dancer.files import read_beat_network
        >>> read_beat_network().entry.shape
        (495, 96)
    """

    recurrent: LstmNetwork | None
    entry: Floats
    live: Stack
    whole: Stack

    @property
    def _cells(self) -> int:
        return self.recurrent.cells if self.recurrent else 0

    @property
    def takes_partials(self) -> bool:
        """Whether `entry` takes the fine spectrum's inputs too."""
        return not self.recurrent or len(self.entry) > given.INPUTS + self._cells + 1

    def fits(self) -> bool:
        """Tell whether the arrays' shapes agree with each other and with the inputs."""
        stage = self.recurrent
        if self.entry.ndim != 2 or (stage and not (stage.fits() and stage.takes_own_sound)):
            return False
        inputs = given.INPUTS + self._cells + PARTIAL_INPUTS * self.takes_partials
        if len(self.entry) != inputs + 1:
            return False
        return self.live.fits(self.entry.shape[1]) and self.whole.fits(self.entry.shape[1])


def _with_odds(chances: Floats, log_odds: Floats | float) -> Floats:
    odds = np.exp(np.asarray(log_odds, np.float32))
    return np.asarray(odds * chances / (1 + (odds - 1) * chances), np.float32).clip(max=1)


class StepInputs:
    """Turns one stream's sound into what `entry` takes.

    Attributes:
        delay: Seconds of sound past a frame's centre that are read for it.
    """

    def __init__(self, network: BeatNetwork, own: OwnSound | None = None) -> None:
        self._lstms = RunningLstms(network.recurrent) if network.recurrent else None
        self._spectra, self._own, self._state = given.band_spectra(), own, given.first_state()
        self._partials = [Partials()] if network.takes_partials else []
        self._odd_frame, self.delay = np.zeros((0, given.BANDS), np.float32), self._spectra.delay

    def process(self, samples: Floats, start: float = 0.0) -> tuple[Floats, Floats]:
        """Return the band powers [2 * steps, BANDS] and the inputs [steps, inputs].

        `start` is the capture time of the first frame that has not been returned yet.
        """
        powers = np.concatenate([self._odd_frame, self._spectra.process(samples)])
        powers, self._odd_frame = np.split(powers, [len(powers) // 2 * 2])
        own: Floats = np.zeros((len(powers), given.OWN_INPUTS), np.float32)
        if self._own:
            own = given.own_input(self._own, start + np.arange(len(powers)) * given.FRAME_PERIOD)
        rows = given.step_input(powers, own, self._state)
        states = [each[1::2] for _, each in self._lstms.process(powers, own)] if self._lstms else []
        partials = (each.process(samples) for each in self._partials)
        return powers, np.concatenate([rows, *states, *partials], axis=1)


class NetworkFrontEnd:
    """Gives every field of `AudioFeatures` each 40 ms."""

    def __init__(self, network: BeatNetwork, own: OwnSound | None = None) -> None:
        self._entry, self._inputs = network.entry, StepInputs(network, own)
        self._stack = RunningStack(network.live, stepwise_dense)
        self._lstm_phase = LstmPhase(network.recurrent) if network.recurrent else None
        self._accents = AccentCounter() if network.recurrent else None
        self._belief, self._prior = hmm.first_belief(), np.empty((1, hmm.STATES), np.float32)
        self._step, self._drop = 0, np.zeros(2)
        self._hears_itself = own is not None

    def _outputs(self, inputs: Floats) -> Floats:
        runs = [
            self._stack.process(stepwise_dense(inputs[at : at + _LONGEST_RUN], self._entry))[1]
            for at in range(0, len(inputs), _LONGEST_RUN)
        ]
        return np.concatenate([np.zeros((0, out.OUTPUTS), np.float32), *runs])

    def process(self, samples: Floats, origin: float, delay: float) -> AudioFeatures:
        """Take 16 kHz samples of a stream that began at `origin` and comes `delay` s late."""
        start = origin + self._step * hmm.STEP
        powers, inputs = self._inputs.process(samples, start)
        outputs, moves = self._outputs(inputs), hmm.advances(self._step, len(inputs))
        self._step += len(inputs)
        if self._lstm_phase:
            by_lstm = self._lstm_phase.likelihoods(inputs)
            by_phase, by_tempo = corrected_likelihoods(outputs, by_lstm)
        else:
            by_phase, by_tempo = out.likelihoods(outputs)
            if self._hears_itself:
                of_music = outputs[:, out.BY_TEMPO].mean(axis=1, keepdims=True).clip(-2, 2)
                by_tempo *= np.exp((_OWN_SOUND_MUSIC_POWER - 1) * of_music)
        phases, tempos, _ = hmm.forward(by_phase, by_tempo, moves, self._belief, self._prior)
        music = phases.sum(axis=1, keepdims=True)
        odds = np.exp(outputs[:, out.BAR.start :].clip(-30, 30))
        bars, (beat, downbeat) = odds[:, : out.BAR_CLASSES], odds[:, out.BAR_CLASSES :].T
        bars, powers = bars / bars.sum(axis=1, keepdims=True), (powers[::2] + powers[1::2]) / 2
        if self._accents:
            self._accents.overrule(powers, phases, bars)
        levels = level(powers)
        seeks_drop = self._hears_itself and self._lstm_phase
        doubts = level_drop_penalty(levels, hmm.STEP, self._drop) if seeks_drop else 0.0
        return AudioFeatures(
            time=start + given.FRAME_PERIOD,
            frame_period=hmm.STEP,
            delay=delay + self._inputs.delay,
            level=levels,
            onset=beat / (1 + beat),
            beat=beat / (1 + beat),
            downbeat=downbeat / (1 + downbeat),
            music=_with_odds(np.minimum(music[:, 0], 1), _MUSIC_LOG_ODDS - doubts),
            tempos=hmm.TEMPOS,
            tempo_likelihood=tempos / music,
            phase=phases / music,
            bar=bars,
            evidence=np.hstack([by_phase, by_tempo]),
        )
