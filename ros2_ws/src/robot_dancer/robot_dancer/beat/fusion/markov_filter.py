"""The default filter: one Markov model of tempo and phase, with the evidence of both senses."""

import math
from collections import deque

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.events import AudioFeatures, VisualFeatures
from robot_dancer.beat.fusion.bars import Bars
from robot_dancer.beat.fusion.belief import Belief, Reading
from robot_dancer.beat.fusion.confidence import Confidence
from robot_dancer.beat.fusion.evidence import evidence_of
from robot_dancer.beat.fusion.forecast import Forecast
from robot_dancer.beat.fusion.levels import favouring
from robot_dancer.beat.fusion.music_detector import MusicDetector
from robot_dancer.beat.network import hmm
from robot_dancer.beat.visual.dancer_model import DancerModel, phase_waves
from robot_dancer.settings import BeatTrackerSettings

_REMEMBERED_STEPS = 200  # of the sound's phase, for skeletons that come late
_OLDEST_VISION = 1.5  # s, beyond which a guess at the tempo spoils a skeleton's phase
_CERTAINTY_TIME = 1.0  # s over which the sound's certainty is averaged
_PULSE = 0.3  # the certainty from which a beat is heard at all
# A Markov model's phase is sharp even when it is wrong. A format-1 network's is this much less so.
_FORMAT_1_SHARPNESS = 0.5
_ANY_TEMPO = np.ones(hmm.ROWS, np.float32)


class MarkovFilter:
    """Steps every 40 ms, whatever the frames' period. The dancer's model says what they count for.

    Attributes:
        confidence: What judges each reading.
    """

    def __init__(self, settings: BeatTrackerSettings) -> None:
        self._settings, self._belief, self._bars = settings, Belief(), Bars()
        self._presence, self.confidence = MusicDetector(settings.music_threshold), Confidence()
        self._reading, self._rest = Reading(0.0, 2.0, 0.0), (1, 4, 0.0)
        self._since_step, self._until_frame, self._certainty = 0.0, 0.0, 0.0
        self._heard: deque[Floats] = deque(maxlen=_REMEMBERED_STEPS)
        self._heard_tempos: tuple[Floats, Floats] = hmm.TEMPOS, _ANY_TEMPO
        self._dancer: DancerModel | None = None
        self._unseen_for = math.inf

    def see(self, features: VisualFeatures, age: float) -> None:
        """Let the dancer's model learn, and weigh by the phase that it reads."""
        stale = age > self._settings.vision_delay + _OLDEST_VISION
        if stale or not self._settings.use_visual_tempo or not self._heard:
            return
        if self._dancer is None or not self._dancer.describes(features):
            self._dancer = DancerModel(features)
        self._unseen_for = 0.0
        tempos = np.interp(hmm.TEMPOS, *self._heard_tempos) + 1e-9
        self._dancer.watch_tempo(features, tempos / tempos.sum(), self._certainty)
        for row, cues in enumerate(features.motion, 1 - len(features.motion)):
            old = age - self._until_frame + features.delay - row * features.frame_period
            if 0 <= (back := round(old / hmm.STEP)) < len(self._heard):
                phase = self._reading.phase - old * self._reading.rate
                by_phase = self._dancer.watch_phase(
                    cues, features.reliability, self._heard[-1 - back], self._certainty, phase
                )
                self._belief.weigh_the_past(old, by_phase)

    def hear(self, features: AudioFeatures, index: int, tempo: float = 0.0) -> Forecast | None:
        """Take a frame, and give a forecast. `tempo` is the BPM that a person asks for, if any."""
        self._since_step += features.frame_period
        while self._since_step > hmm.STEP - 1e-6:
            self._since_step -= hmm.STEP
            self._step(features, index, tempo)
        self._until_frame = self._since_step + features.frame_period
        phase, rate, _ = self._reading
        nearest = (round(phase) - phase) / rate - self._since_step
        return Forecast(nearest, 1 / rate, *self._rest) if self._presence.playing else None

    def _step(self, features: AudioFeatures, index: int, tempo: float) -> None:
        evidence, bar = evidence_of(features, index, self._settings), features.bar[index]
        self._unseen_for += hmm.STEP
        dancer = self._dancer if self._unseen_for < _OLDEST_VISION else None
        by_tempo = favouring(round(tempo)) if tempo else dancer.by_tempo if dancer else _ANY_TEMPO
        phase, rate, chance = self._reading = self._belief.step(evidence, by_tempo)
        confidence = self.confidence.step(chance, 60 * rate, is_counted=bool(tempo))
        self._rest = (*self._bars.step(phase, bar), confidence)

        self._heard_tempos = features.tempos, features.tempo_likelihood[index]
        self._heard.append(waves := phase_waves(features.phase[index]))
        sharpness = 1.0 if features.phase.shape[1] == hmm.PHASES else _FORMAT_1_SHARPNESS
        certainty = min(float(waves[0] ** 2 + waves[1] ** 2) / sharpness, 1.0)
        self._certainty += (certainty - self._certainty) * hmm.STEP / _CERTAINTY_TIME
        self._presence.update(
            hmm.STEP,
            float(features.music[index]),
            float(features.level[index]),
            pulse=self._certainty > _PULSE,
            danced=bool(dancer and dancer.keeps_time(rate)),
        )
