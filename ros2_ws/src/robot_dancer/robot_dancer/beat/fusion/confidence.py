"""The chance that a beat is within 70 ms of a true one, and at the metrical level of the truth.

The Markov model soon settles on one level, and is then as sure of a wrong one as of the right one.
So its own certainty speaks only for the beat's place, and the tempo speaks for the level.
"""

import math

from robot_dancer.beat.network.hmm import STEP

_CHANCE_TIME = 0.75  # s over which a reading's chance is averaged
_USUAL_TEMPO = 110.0  # BPM: about the median of the clips that the lines are fitted on
_LEAST_LEVEL_CHANCE = 0.5  # few clips are very slow or very fast, so the fit says little there

# Log odds, as lines in `log_odds` and in `remoteness`; from `training.beat.confidence`.
_ON_THE_BEAT, _AT_THE_LEVEL = (0.01, 1.62), (3.59, -4.25)


def log_odds(chance: float) -> float:
    """Return those of a reading's chance, kept within ±3.5."""
    return math.log((chance + 0.03) / (1.03 - chance))


def remoteness(tempo: float) -> float:
    """Return the square of the octaves between so many BPM and the usual tempo."""
    return math.log2(tempo / _USUAL_TEMPO) ** 2


def _logistic(line: tuple[float, float], sign: float) -> float:
    return (1 + math.tanh((line[0] + line[1] * sign) / 2)) / 2


def on_the_beat(chance: float) -> float:
    """Return how often a reading is right, given its level and the Markov model's chance of it."""
    return _logistic(_ON_THE_BEAT, log_odds(chance))


def at_the_level(tempo: float) -> float:
    """Return how often listeners count as we do, when we count so many BPM."""
    return max(_logistic(_AT_THE_LEVEL, remoteness(tempo)), _LEAST_LEVEL_CHANCE)


class Confidence:
    """Follows one stream. It is slow to rise, and quick to fall.

    Attributes:
        chance: The Markov model's, of the latest reading.
    """

    def __init__(self) -> None:
        self._mean = self.chance = 0.0

    def step(self, chance: float, tempo: float, *, is_counted: bool) -> float:
        """Take a reading's chance and BPM, and whether a person has said how to count."""
        self._mean += (chance - self._mean) * STEP / _CHANCE_TIME
        self.chance = min(self._mean, chance)
        return on_the_beat(self.chance) * (1.0 if is_counted else at_the_level(tempo))
