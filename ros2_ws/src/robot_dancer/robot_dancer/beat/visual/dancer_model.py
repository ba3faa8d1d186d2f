"""What a dancer says of the beat, and how far to believe them.

Anyone's tempo is evidence. Where in the beat they sink or stop is their own habit, so their phase
counts only once it has been seen against clear sound. The habit is two harmonics of the beat in
each joint's cues, and how well it has predicted the beat sets its weight.
"""

import math

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.events import VisualFeatures
from robot_dancer.beat.network import hmm
from robot_dancer.jit import kernel

# The sound's certainty is the squared length of the mean of its phase, from 0 to 1.
_TEACHES_FROM, _TEACHES_FULLY, _SURE = 0.3, 0.6, 0.8
_LEAST_NEED = 0.3  # the share of its weight that a dancer keeps when the sound is sure
_TEMPO_POWER = 0.008  # for each step, since the same seconds of motion are judged again and again
_TEMPO_FLOOR = 0.1  # of the mean likelihood: a dancer may be keeping to no beat at all
# Support is the log of how much likelier the sound makes their tempo, over so many messages.
_SUPPORT_MESSAGES, _LEAST_SUPPORT = 40, -0.1
_CREDIT, _CREDIT_FOR_SUPPORT = 1.0, 3.0  # log odds that their tempo is the music's
_OCTAVES_SHARE = 0.3  # people also dance at half and at twice the tempo
_PHASE_POWER = 2.0  # for each skeleton frame
# In frames of certain sound: what knowing nothing counts for, and how much is remembered.
_PRIOR_FRAMES, _MEMORY_FRAMES = 50.0, 450.0
_PRIOR_POWER = 0.1  # as in `_step`'s record: so that a few lucky frames earn no trust
_ACCORD_FRAMES = 120  # 4 s: two bars, over which chance agreement averages out
_IN_STEP = 0.02  # mean log likelihood of the tracked phase, above what chance gives
_IN_TEMPO = 3.0  # times the mean likelihood, for the tracked tempo

_ANGLES = 2 * np.pi * np.outer((1, 2), np.arange(hmm.PHASES) / hmm.PHASES)
_WAVES = np.stack([np.cos(_ANGLES[0]), np.sin(_ANGLES[0]), np.cos(_ANGLES[1]), np.sin(_ANGLES[1])])


@kernel
def _step(
    cues: Floats, reliability: Floats, heard: Floats, pace: float, template: Floats, record: Floats
) -> Floats:
    """Return one frame's log likelihood as 4 coefficients of _WAVES, and then learn from it.

    `template` is [J, cues, 4]. `record` is [harmonic, (agreement, power)] of past predictions.
    """
    certainty = heard[0] ** 2 + heard[1] ** 2
    vote, size = np.zeros(4), np.full(2, 1e-6)
    for joint in range(len(cues)):
        for cue in range(cues.shape[1]):
            value = cues[joint, cue]
            if abs(value) < 10:  # False if unseen
                for wave in range(4):
                    expected = template[joint, cue, wave]
                    vote[wave] += reliability[joint] * expected * value
                    size[wave // 2] += abs(expected)
                    template[joint, cue, wave] += pace * (
                        2 * value * heard[wave] - certainty * expected
                    )
    for harmonic in range(2):
        first, second = 2 * harmonic, 2 * harmonic + 1
        cosine, sine = vote[first] / size[harmonic], vote[second] / size[harmonic]
        gain = max(record[harmonic, 0], 0.0) / (record[harmonic, 1] + 0.01)
        vote[first], vote[second] = gain * cosine, gain * sine
        agreement = cosine * heard[first] + sine * heard[second]
        record[harmonic, 0] += pace * (agreement - certainty * record[harmonic, 0])
        record[harmonic, 1] += pace * certainty * (cosine**2 + sine**2 - record[harmonic, 1])
    return vote


@kernel
def phase_waves(phases: Floats) -> Floats:
    """Return the means of _WAVES under the network's phase probabilities; all 0 if it is unsure."""
    waves = np.zeros(4)
    for index in range(len(phases)):
        angle = 2 * np.pi * index / len(phases)
        for harmonic in range(2):
            waves[2 * harmonic] += phases[index] * np.cos((harmonic + 1) * angle)
            waves[2 * harmonic + 1] += phases[index] * np.sin((harmonic + 1) * angle)
    return waves


class DancerModel:
    """One dancer.

    Attributes:
        by_tempo: Their factors [ROWS] for each step of the Markov model.
    """

    def __init__(self, first: VisualFeatures) -> None:
        self._dancer = (first.body_id, len(first.reliability), first.cues)
        self._template = np.zeros((len(first.reliability), len(first.cues), 4))
        self._record = np.array([(0.0, _PRIOR_POWER)] * 2)
        self._frames_learnt, self._accord, self._support = _PRIOR_FRAMES, 0.0, 0.0
        self._tempos: Floats = np.ones(hmm.ROWS)
        self.by_tempo: Floats = np.ones(hmm.ROWS, np.float32)

    def describes(self, features: VisualFeatures) -> bool:
        """Tell whether the features are of this dancer."""
        return self._dancer == (features.body_id, len(features.reliability), features.cues)

    def keeps_time(self, rate: float) -> bool:
        """Tell whether they are dancing to the tracked beat, which has so many beats a second."""
        row = min(int(hmm.TEMPOS.searchsorted(60 * rate)), hmm.ROWS - 1)
        in_tempo = self._support > _LEAST_SUPPORT and self._tempos[row] > _IN_TEMPO
        return bool(in_tempo or self._accord > _IN_STEP)

    def watch_tempo(self, features: VisualFeatures, heard: Floats, certainty: float) -> None:
        """Renew `by_tempo`. It counts for less the surer the sound is, and if that disagrees.

        `heard` holds the chances [ROWS] of each tempo by the sound alone.
        """
        if not features.tempo_likelihood.any():
            return
        half, same, twice = (
            np.interp(hmm.TEMPOS * level, features.tempos, features.tempo_likelihood)
            for level in (0.5, 1, 2)
        )
        tempos = same + _OCTAVES_SHARE * (half + twice) + 1e-9
        self._tempos = tempos / tempos.mean()
        self._support += (math.log(heard @ self._tempos + 0.01) - self._support) / _SUPPORT_MESSAGES
        credit = 1 / (1 + math.exp(-_CREDIT - _CREDIT_FOR_SUPPORT * self._support))
        power = _TEMPO_POWER * credit * (1 - _ramp(certainty, 0, _TEACHES_FULLY))
        factors = (self._tempos + _TEMPO_FLOOR) ** power
        self.by_tempo = (factors / factors.max()).astype(np.float32)

    def watch_phase(
        self, cues: Floats, reliability: Floats, heard: Floats, certainty: float, phase: float
    ) -> Floats:
        """Return one frame's likelihood [PHASES], from its cues [J, cues].

        It learns from `heard`, the sound's own `phase_waves` for that frame, and never from the
        tracked `phase`, through which a wrong guess of its own would come back as a lesson.
        """
        heard = _ramp(certainty, _TEACHES_FROM, _TEACHES_FULLY) * heard
        learnt = self._frames_learnt + math.hypot(heard[0], heard[1]) ** 2
        self._frames_learnt = min(learnt, _MEMORY_FRAMES)
        pace = 1 / self._frames_learnt
        evidence = _step(cues, reliability, heard, pace, self._template, self._record) @ _WAVES
        tracked = evidence[round(phase * hmm.PHASES) % hmm.PHASES]
        self._accord += (tracked - self._accord) / _ACCORD_FRAMES
        need = 1 - (1 - _LEAST_NEED) * _ramp(certainty, 0, _SURE)
        return np.asarray(np.exp(_PHASE_POWER * need * evidence), np.float32)


def _ramp(value: float, low: float, high: float) -> float:
    return min(max((value - low) / (high - low), 0.0), 1.0)
