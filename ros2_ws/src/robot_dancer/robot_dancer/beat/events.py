"""What the beat listeners pass on. Times are capture times in seconds."""

import math
from dataclasses import dataclass, field

from robot_dancer.arrays import Floats, no_values


@dataclass(frozen=True)
class AudioFeatures:
    """A run of frames, as in AudioFeatures.msg. `time` is the centre of the first.

    `tempo_likelihood`, `phase` and `bar` have a row for each frame. What the method does not
    give is empty.
    """

    time: float
    frame_period: float
    delay: float
    level: Floats
    onset: Floats = field(default_factory=no_values)
    beat: Floats = field(default_factory=no_values)
    downbeat: Floats = field(default_factory=no_values)
    music: Floats = field(default_factory=no_values)
    tempos: Floats = field(default_factory=no_values)
    tempo_likelihood: Floats = field(default_factory=no_values)
    phase: Floats = field(default_factory=no_values)
    bar: Floats = field(default_factory=no_values)

    @property
    def end(self) -> float:
        """The centre of the frame after the last."""
        return self.time + len(self.level) * self.frame_period


@dataclass(frozen=True)
class VisualFeatures:
    """The dancer's motion up to `time`, as in VisualFeatures.msg.

    `motion` is [frames, joints, cues], and its last row describes `time` - `delay`.
    """

    time: float
    tempos: Floats
    tempo_likelihood: Floats
    frame_period: float = 0.0
    delay: float = 0.0
    reliability: Floats = field(default_factory=no_values)
    motion: Floats = field(default_factory=no_values)
    cues: tuple[str, ...] = ()
    body_id: int = 0


@dataclass(frozen=True)
class Beat:
    """A beat that falls at `time`, decided from no sound later than `decided_at`.

    Attributes:
        count: How many beats were announced before this one.
        period: Seconds to the next beat.
        bar_position: 1 is the downbeat; 0 is unknown.
        beats_per_bar: 0 is unknown.
        confidence: 0 to 1; NaN is unknown.
        level: Of the recent sound, in dB relative to full scale; NaN is unknown.
    """

    time: float
    decided_at: float
    count: int
    period: float
    bar_position: int = 0
    beats_per_bar: int = 0
    confidence: float = math.nan
    level: float = math.nan
