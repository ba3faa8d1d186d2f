"""The default particle filter: tempo, phase and place in the bar, from both senses."""

import math
from collections import deque

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import particles
from robot_dancer.beat.dancer_model import DancerModel, phase_waves
from robot_dancer.beat.events import AudioFeatures, VisualFeatures
from robot_dancer.beat.forecast import Forecast
from robot_dancer.beat.music_detector import MusicDetector
from robot_dancer.beat.network_output import BAR_CLASSES
from robot_dancer.beat.particles import PHASE_STEPS, RATE_STEPS, RATES
from robot_dancer.errors import RobotDancerError
from robot_dancer.jit import kernel
from robot_dancer.settings import BeatTrackerSettings

# Neighbouring frames repeat each other's evidence, so each likelihood is raised to a small power.
_PHASE_POWER, _ONSET_POWER = 0.05, 0.25  # for each frame
_TEMPO_POWER, _BAR_POWER, _VISUAL_TEMPO_POWER = 0.06, 0.08, 0.05  # for each update
_VISUAL_PHASE_POWER = 1.4  # for each skeleton frame
_TEMPOS = RATES * 60
_TEMPO_PRIOR = np.exp(-0.015 * np.log2(_TEMPOS / 115) ** 2)

_FRAMES_PER_UPDATE = 4
_FIRST_FRAMES = 24
_RATE_NOISE, _PHASE_NOISE, _BAR_SLIPS = 0.0012, 0.004, 1e-3
# The share of the particles that is drawn anew at each update, and of the weight that they get.
_SCATTERED, _JUMPS = 0.05, 0.006
# A dancer is weaker evidence than clear music, and needs a looser tempo to lead it.
_LED_RATE_NOISE = 0.003
_LOYALTY = 1.5
_SMOOTHING = 0.08
# How often a beat is within 70 ms of a true one, with no evidence and with the best.
_CHANCE, _AT_BEST = 0.28, 0.96

# Certainty is the squared length of the mean of the network's phase, from 0 to 1.
_TEACHES_FROM, _TEACHES_FULLY, _SURE = 0.15, 0.4, 0.6
_LEAST_NEED_OF_VISION = 0.3
_OLDEST_VISION = 1.5
_DANCING_ACCORD = 0.02

_STEPS = (np.arange(PHASE_STEPS) + 0.5) / PHASE_STEPS
_NEAR_BEAT = np.exp(-0.5 * (np.minimum(_STEPS, 1 - _STEPS) / 0.04) ** 2)


@kernel
def _phase_tables(phases: Floats, onsets: Floats) -> Floats:
    """Return [frames, PHASE_STEPS], the weight of each phase at each frame."""
    tables, coarse = np.empty((len(phases), PHASE_STEPS)), np.empty(phases.shape[1])
    for frame in range(len(phases)):
        for index in range(len(coarse)):
            coarse[index] = (phases[frame, index] * len(coarse) + 0.05) ** _PHASE_POWER
        onset = min(max(onsets[frame], 0.01), 0.99)
        odds = (onset / (1 - onset) * 10) ** _ONSET_POWER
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
    """Weighs at every frame, and at every fourth finds the mode and resamples."""

    def __init__(self, settings: BeatTrackerSettings) -> None:
        self._settings = settings
        self._seed = np.random.SeedSequence(settings.seed).generate_state(1, np.uint64)
        self._cloud = np.ones((4, settings.particles))
        flat = np.ones(BAR_CLASSES)
        particles.scatter(self._cloud, settings.particles, 1.0, flat, flat, flat, self._seed)
        self._frame, self._frame_period, self._since_update = 0, 0.0, 0.0
        self._phase, self._rate, self._mass, self._bar = 0.0, 2.0, 0.0, 0
        self._support = self._certainty = 0.0
        self._presence = MusicDetector(settings.music_threshold)
        self._heard: deque[Floats] = deque(maxlen=400)
        self._dancer: DancerModel | None = None
        self._visual_rates: Floats = np.ones(RATE_STEPS)
        self._unseen_for = math.inf

    def see(self, features: VisualFeatures, age: float) -> None:
        """Weigh by the dancer, less so the surer the audio is, and learn their habits."""
        stale = age > self._settings.vision_delay + _OLDEST_VISION
        if stale or not self._settings.use_visual_tempo or not self._heard:
            return
        self._unseen_for = 0.0
        need = 1 - (1 - _LEAST_NEED_OF_VISION) * min(1, self._certainty / _SURE)
        if features.tempo_likelihood.any():
            likelihood = np.interp(_TEMPOS, features.tempos, features.tempo_likelihood)
            self._visual_rates = (likelihood + 0.01) ** (_VISUAL_TEMPO_POWER * need)
        if not features.motion.size:
            return
        if self._dancer is None or not self._dancer.describes(features):
            self._dancer = DancerModel(features)
        lesson = min(
            max((self._certainty - _TEACHES_FROM) / (_TEACHES_FULLY - _TEACHES_FROM), 0), 1
        )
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
        tables = _phase_tables(features.phase[chosen], features.onset[chosen])
        if not self._settings.use_onsets:
            tables[:] = 1
        forecasts: list[Forecast | None] = []
        while (done := len(forecasts)) < len(frames):
            count = min(_FRAMES_PER_UPDATE - self._frame % _FRAMES_PER_UPDATE, len(frames) - done)
            particles.advance(self._cloud, features.frame_period, tables[done : done + count])
            for index in frames[done : done + count]:
                self._frame += 1
                self._since_update += features.frame_period
                self._heard.append(features.phase[index])
                if self._frame % _FRAMES_PER_UPDATE == 0:
                    self._update(features, index)
                forecasts.append(self._forecast() if self._presence.playing else None)
        return forecasts

    def _forecast(self) -> Forecast:
        nearest = (round(self._phase) - self._phase) / self._rate - self._since_update
        confidence = _CHANCE + (_AT_BEST - _CHANCE) * self._mass * self._support
        metre = 4 if self._bar < 4 else 3
        return Forecast(nearest, 1 / self._rate, self._bar % 4 + 1, metre, confidence)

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
        self._phase, self._rate, self._mass = particles.mode(cloud, coasted, self._rate, _LOYALTY)
        self._bar = particles.bar_class(cloud, self._phase, self._rate)
        support, waves = _share_near(phases, self._phase), phase_waves(phases)
        self._support += _SMOOTHING * (support - self._support)
        self._certainty += _SMOOTHING * (waves[0] ** 2 + waves[1] ** 2 - self._certainty)
        danced = bool(in_view and self._dancer and self._dancer.accord > _DANCING_ACCORD)
        self._presence.update(elapsed, music, float(features.level[index]), danced=danced)

        rate_noise = _LED_RATE_NOISE if danced and self._certainty < _TEACHES_FULLY else _RATE_NOISE
        particles.renew(cloud, rate_noise, _PHASE_NOISE, _BAR_SLIPS, self._seed)
        count, weight = (0.5, 1.0) if self._frame < _FIRST_FRAMES else (_SCATTERED, _JUMPS)
        proposals = phases.astype(float) + 1e-3, (rates + 0.2) / RATES, bars
        particles.scatter(cloud, int(cloud.shape[1] * count), weight, *proposals, self._seed)
