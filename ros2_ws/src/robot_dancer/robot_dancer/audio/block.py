"""A stretch of captured sound."""

from dataclasses import dataclass

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError

MIN_RATE, MAX_RATE = 4_000, 768_000
MAX_CHANNELS = 64


def check_format(rate: int, channels: int) -> None:
    """Refuse a sample rate or a channel count that no real device has."""
    if not MIN_RATE <= rate <= MAX_RATE:
        raise RobotDancerError(f"a sample rate of {rate} Hz is outside {MIN_RATE} to {MAX_RATE}")
    if not 1 <= channels <= MAX_CHANNELS:
        raise RobotDancerError(f"{channels} channels are outside 1 to {MAX_CHANNELS}")


@dataclass(frozen=True)
class AudioBlock:
    """A stretch of sound, and when it was captured.

    Attributes:
        time: The capture time of the first sample, in seconds.
        rate: Samples a second, from 4000 to 768 000.
        samples: [frames] or [frames, channels], with full scale at 1. At most 64 channels.

    Raises:
        RobotDancerError: If the rate or the number of channels is outside those limits.

    Example:
        >>> import numpy as np
        >>> block = AudioBlock(time=2.0, rate=16_000, samples=np.zeros((8000, 2)))
        >>> block.channels, block.end
        (2, 2.5)
    """

    time: float
    rate: int
    samples: Floats

    def __post_init__(self) -> None:
        check_format(self.rate, self.channels)

    @property
    def channels(self) -> int:
        """How many microphones the block holds."""
        return 1 if self.samples.ndim == 1 else int(self.samples.shape[1])

    @property
    def end(self) -> float:
        """The time at which the next block starts."""
        return self.time + len(self.samples) / self.rate
