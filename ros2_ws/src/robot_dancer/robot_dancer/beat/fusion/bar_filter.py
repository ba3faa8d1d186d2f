"""The default particle filter: tempo, phase and place in the bar, from both senses."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.events import AudioFeatures, VisualFeatures
from robot_dancer.beat.fusion import particles
from robot_dancer.beat.fusion.forecast import Forecast
from robot_dancer.beat.fusion.music_detector import MusicDetector
from robot_dancer.beat.fusion.particles import PHASE_STEPS, RATE_STEPS, RATES
from robot_dancer.beat.network import hmm
from robot_dancer.beat.network.network_output import BAR_CLASSES
from robot_dancer.beat.visual.dancer_model import DancerModel, phase_waves
from robot_dancer.errors import RobotDancerError
from robot_dancer.jit import kernel
from robot_dancer.settings import BeatTrackerSettings

# Neighbouring frames repeat each other's evidence, so each likelihood is raised to a small power.
_PHASE_POWER, _ONSET_POWER = 2.5, 12.5  # for each second
_TEMPO_POWER, _BAR_POWER, _VISUAL_TEMPO_POWER = 0.06, 0.08, 0.05  # for each update
_VISUAL_PHASE_POWER = 2.0  # for each skeleton frame
_TEMPOS = RATES * 60
_TEMPO_PRIOR = np.exp(-0.015 * np.log2(_TEMPOS / 115) ** 2)

_UPDATE_PERIOD = 0.08  # s; resampling costs more than weighing, and the beat changes slowly
_FIRST_SECONDS = 0.48  # for which half of the particles are drawn anew at each update
_REMEMBERED_FRAMES = 400  # of the phase, for skeletons that come late
# For each update: the share by which the rate drifts, the beats by which the phase does, and the
# chance that the bar is miscounted.
_RATE_NOISE, _PHASE_NOISE, _BAR_SLIPS = 0.0012, 0.004, 1e-3
# The share of the particles that is drawn anew at each update, and of the weight that they get.
_SCATTERED, _JUMPS = 0.05, 0.006
# A dancer is weaker evidence than clear music, and needs a looser tempo to lead it.
_LED_RATE_NOISE = 0.003
_LOYALTY = 1.5  # how many times heavier a rival must be, so that the beat does not flicker
_SMOOTHING = 0.08  # for each update: support and certainty are averaged over a second
# How often a beat is within 70 ms of a true one, with no evidence and with the best.
_CHANCE, _AT_BEST = 0.28, 0.96


class _Certainties(NamedTuple):
    """Squared lengths of the mean of the network's phase, from 0 to 1."""

    pulse: float
    teaches_from: float
    teaches_fully: float
    sure: float


# The Markov model's phase is sharp even when it is wrong, and a format-1 network's is not.
_FOR_MARKOV, _FOR_FORMAT_1 = _Certainties(0.3, 0.7, 0.9, 0.95), _Certainties(0, 0.15, 0.4, 0.6)
_DANCER_LEADS_UNDER = 0.9  # certainty; surer sound is followed whatever the dancer does
_LEAST_NEED_OF_VISION = 0.3  # the share of its weight that a dancer keeps when the sound is sure
_OLDEST_VISION = 1.5  # s, beyond which a guess at the tempo spoils a skeleton's phase
_DANCING_ACCORD = 0.02  # mean log likelihood of the tracked beat, above what chance gives

_STEPS = (np.arange(PHASE_STEPS) + 0.5) / PHASE_STEPS
_NEAR_BEAT = np.exp(-0.5 * (np.minimum(_STEPS, 1 - _STEPS) / 0.04) ** 2)


@kernel
def _phase_tables(phases: Floats, onsets: Floats, phase_power: float, onset_power: float) -> Floats:
    """Return [frames, PHASE_STEPS], the weight of each phase at each frame."""
    tables, coarse = np.empty((len(phases), PHASE_STEPS)), np.empty(phases.shape[1])
    for frame in range(len(phases)):
        for index in range(len(coarse)):
            coarse[index] = (phases[frame, index] * len(coarse) + 0.05) ** phase_power
        onset = min(max(onsets[frame], 0.01), 0.99)
        odds = (onset / (1 - onset) * 10) ** onset_power
        for step in range(PHASE_STEPS):
            index = int(_STEPS[step] * len(coarse))
            before, after = coarse[index], coarse[(index + 1) % len(coarse)]
            weight = before + (_STEPS[step] * len(coarse) - index) * (after - before)
            tables[frame, step] = weight * (1 + _NEAR_BEAT[step] * (odds - 1))
    return tables


@kernel
def _share_near(phases: Floats, phase: float) -> float:
    """Return the network's probability that the phase is within a sixth of a beat."""
    total = 0.0
    for index in range(len(phases)):
        apart = abs((index / len(phases) - phase + 0.5) % 1 - 0.5)
        total += phases[index] * min(max((1 / 6 - apart) * len(phases) + 0.5, 0.0), 1.0)
    return total


class BarFilter:
    """Weighs at every frame, and every 80 ms finds the mode and resamples."""

    def __init__(self, settings: BeatTrackerSettings) -> None:
        self._settings = settings
        self._seed = np.random.SeedSequence(settings.seed).generate_state(1, np.uint64)
        self._cloud = np.ones((4, settings.particles))
        flat = np.ones(BAR_CLASSES)
        particles.scatter(self._cloud, settings.particles, 1.0, flat, flat, flat, self._seed)
        self._frame, self._frame_period, self._since_update = 0, 0.0, 0.0
        self._phase, self._rate = 0.0, 2.0  # of the heaviest cluster
        self._reading, self._bar = (0.0, 2.0, 0.0), 0  # the phase, rate and weight that are given
        self._levels = _FOR_FORMAT_1
        self._support = self._certainty = 0.0
        self._presence = MusicDetector(settings.music_threshold)
        self._heard: deque[Floats] = deque(maxlen=_REMEMBERED_FRAMES)
        self._dancer: DancerModel | None = None
        self._visual_rates: Floats = np.ones(RATE_STEPS)
        self._unseen_for = math.inf

    def see(self, features: VisualFeatures, age: float) -> None:
        """Weigh by the dancer, less so the surer the audio is, and learn their habits."""
        stale = age > self._settings.vision_delay + _OLDEST_VISION
        if stale or not self._settings.use_visual_tempo or not self._heard:
            return
        self._unseen_for = 0.0
        need = 1 - (1 - _LEAST_NEED_OF_VISION) * min(1, self._certainty / self._levels.sure)
        if features.tempo_likelihood.any():
            likelihood = np.interp(_TEMPOS, features.tempos, features.tempo_likelihood)
            self._visual_rates = (likelihood + 0.01) ** (_VISUAL_TEMPO_POWER * need)
        if not features.motion.size:
            return
        if self._dancer is None or not self._dancer.describes(features):
            self._dancer = DancerModel(features)
        _, low, high, _ = self._levels
        lesson = min(max((self._certainty - low) / (high - low), 0), 1)
        for row, cues in enumerate(features.motion, 1 - len(features.motion)):
            old = age - self._frame_period + features.delay - row * features.frame_period
            if 0 <= (back := round(old / self._frame_period)) < len(self._heard):
                heard = lesson * phase_waves(self._heard[-1 - back])
                phase = self._phase + (self._since_update - old) * self._rate
                evidence = self._dancer.log_likelihood(cues, features.reliability, heard, phase)
                weights = np.exp(_VISUAL_PHASE_POWER * need * evidence)
                particles.weigh_by_past_phase(self._cloud, old, weights)

    def hear(self, features: AudioFeatures, frames: range) -> list[Forecast | None]:
        """Take some of the frames, and give a forecast after each."""
        if not all(
            each.size
            for each in (
                features.phase,
                features.bar,
                features.music,
                features.onset,
                features.tempo_likelihood,
            )
        ):
            raise RobotDancerError(
                "audio features are the paper's; set audio_tempo's method to default"
            )
        self._frame_period, chosen = features.frame_period, slice(frames.start, frames.stop)
        powers = _PHASE_POWER * self._frame_period, _ONSET_POWER * self._frame_period
        per_update = max(1, round(_UPDATE_PERIOD / self._frame_period))
        tables = _phase_tables(features.phase[chosen], features.onset[chosen], *powers)
        if not self._settings.use_onsets:
            tables[:] = 1
        forecasts: list[Forecast | None] = []
        while (done := len(forecasts)) < len(frames):
            count = min(per_update - self._frame % per_update, len(frames) - done)
            particles.advance(self._cloud, features.frame_period, tables[done : done + count])
            for index in frames[done : done + count]:
                self._frame += 1
                self._since_update += features.frame_period
                self._heard.append(features.phase[index])
                if self._frame % per_update == 0:
                    self._update(features, index)
                forecasts.append(self._forecast() if self._presence.playing else None)
        return forecasts

    def _forecast(self) -> Forecast:
        phase, rate, mass = self._reading
        nearest = (round(phase) - phase) / rate - self._since_update
        confidence = _CHANCE + (_AT_BEST - _CHANCE) * mass * self._support
        metre = 4 if self._bar < 4 else 3
        return Forecast(nearest, 1 / rate, self._bar % 4 + 1, metre, confidence)

    def _trust_sound(self, phases: Floats, tempos: Floats, *, danced: bool) -> None:
        """Give the Markov model's reading unless a dancer leads, as filtering it again adds lag."""
        if (len(phases), len(tempos)) != (hmm.PHASES, hmm.ROWS):
            return
        self._levels = _FOR_MARKOV
        heeded = self._settings.use_onsets and self._settings.use_audio_tempo
        if heeded and not (danced and self._certainty < _DANCER_LEADS_UNDER):
            self._reading = hmm.likeliest(phases, tempos)

    def _update(self, features: AudioFeatures, index: int) -> None:
        cloud, elapsed, music = self._cloud, self._since_update, float(features.music[index])
        phases, bars = features.phase[index], features.bar[index].astype(float) + 0.01
        self._since_update = 0.0
        self._unseen_for += elapsed
        in_view = self._unseen_for < _OLDEST_VISION
        rates: Floats = np.ones(RATE_STEPS)
        if self._settings.use_audio_tempo:
            rates = np.interp(_TEMPOS, features.tempos, features.tempo_likelihood[index])
            rates *= len(features.tempos)
        by_rate = (rates + 0.05) ** (_TEMPO_POWER * music**2) * _TEMPO_PRIOR
        particles.weigh(
            cloud, by_rate * self._visual_rates if in_view else by_rate, bars**_BAR_POWER
        )

        coasted = (self._phase + elapsed * self._rate) % 1
        self._reading = particles.mode(cloud, coasted, self._rate, _LOYALTY)
        self._phase, self._rate, _ = self._reading
        danced = bool(in_view and self._dancer and self._dancer.accord > _DANCING_ACCORD)
        self._trust_sound(phases, features.tempo_likelihood[index], danced=danced)
        self._bar = particles.bar_class(cloud, *self._reading[:2])
        support, waves = _share_near(phases, self._reading[0]), phase_waves(phases)
        self._support += _SMOOTHING * (support - self._support)
        self._certainty += _SMOOTHING * (waves[0] ** 2 + waves[1] ** 2 - self._certainty)
        level, pulse = float(features.level[index]), self._certainty > self._levels.pulse
        self._presence.update(elapsed, music, level, pulse=pulse, danced=danced)

        led = danced and self._certainty < self._levels.teaches_fully
        rate_noise = _LED_RATE_NOISE if led else _RATE_NOISE
        particles.renew(cloud, rate_noise, _PHASE_NOISE, _BAR_SLIPS, self._seed)
        starting = self._frame * self._frame_period < _FIRST_SECONDS
        count, weight = (0.5, 1.0) if starting else (_SCATTERED, _JUMPS)
        proposals = phases.astype(float) + 1e-3, (rates + 0.2) / RATES, bars
        particles.scatter(cloud, int(cloud.shape[1] * count), weight, *proposals, self._seed)
