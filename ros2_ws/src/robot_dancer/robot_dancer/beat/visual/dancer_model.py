"""Where in the beat the dancer's motion says we are.

Each joint's cues are modelled as two harmonics of the beat. The model starts from what dancers
do in general, and learns this one while the audio is good. How well it has predicted the beat
so far sets how much it is believed.
"""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.events import VisualFeatures
from robot_dancer.beat.fusion.particles import PHASE_STEPS
from robot_dancer.jit import kernel

# In general, dancers are slowest and sinking on the beat: each cue's cosine at the beat's rate.
_PRIOR_CUES = {"rise": -0.1, "speed": -0.09}
_PRIOR_RECORD = ((0.09, 0.1), (0.0, 0.1))  # as `record` in `_step`: the first harmonic is trusted
# In frames of certain audio: what the prior counts for, and how much is remembered.
_PRIOR_FRAMES, _MEMORY_FRAMES = 50.0, 450.0
_ACCORD_FRAMES = 120  # 4 s: two bars, over which chance agreement averages out
_ANGLES = 2 * np.pi * np.outer((1, 2), (np.arange(PHASE_STEPS) + 0.5) / PHASE_STEPS)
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
    """How one dancer moves with the beat.

    Attributes:
        accord: How well the motion has lately fitted the tracked beat; 0 is chance.
    """

    def __init__(self, first: VisualFeatures) -> None:
        self._dancer = (first.body_id, len(first.reliability), first.cues)
        self._template = np.zeros((len(first.reliability), len(first.cues), 4))
        self._template[:, :, 0] = [_PRIOR_CUES.get(cue, 0.0) for cue in first.cues]
        self._record = np.array(_PRIOR_RECORD)
        self._frames_learnt = _PRIOR_FRAMES
        self.accord = 0.0

    def describes(self, features: VisualFeatures) -> bool:
        """Tell whether the features are of this dancer."""
        return self._dancer == (features.body_id, len(features.reliability), features.cues)

    def log_likelihood(
        self, cues: Floats, reliability: Floats, heard: Floats, phase: float
    ) -> Floats:
        """Return one frame's evidence [PHASE_STEPS], from its cues [J, cues].

        It learns from `heard`, the audio's own `phase_waves` for that frame, and never from the
        tracked `phase`, through which a wrong guess of its own would come back as a lesson.
        """
        self._frames_learnt = min(
            self._frames_learnt + heard[0] ** 2 + heard[1] ** 2, _MEMORY_FRAMES
        )
        evidence = (
            _step(cues, reliability, heard, 1 / self._frames_learnt, self._template, self._record)
            @ _WAVES
        )
        self.accord += (
            evidence[int(phase % 1 * PHASE_STEPS) % PHASE_STEPS] - self.accord
        ) / _ACCORD_FRAMES
        return np.asarray(evidence)
