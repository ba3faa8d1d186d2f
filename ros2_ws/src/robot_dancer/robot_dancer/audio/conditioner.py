"""Turn whatever was captured into one unbroken 16 kHz mono stream."""

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio.block import AudioBlock
from robot_dancer.jit import kernel

RATE = 16_000
"""Hz. Every listener works at the rate of the papers."""
MAX_GAP = 3.0
"""Seconds of lost sound that are bridged; after more, listening starts anew."""

_MAX_OVERLAP = 0.25
"""Seconds by which a stamp may go back and still be the same stream."""
_MIN_GAP = 0.008
"""Seconds. A smaller gap is the drift of a clock, and a larger one is lost sound."""
_LONGEST_CONCEALMENT = 0.13
"""Seconds of loss, about three live blocks, that are filled with sound and not with silence."""
_STAMP_NOISE = 1e-4
"""Seconds by which stamps are rounded on their way through ROS."""
_LOUDEST = 1e5
"""A sample beyond this is garbage. Floats on the scale of 16-bit integers still pass."""
_DC_SPEED, _POLARITY_SPEED = 60.0, 1.0
"""Radians a second. The DC filter cuts at 10 Hz, and a channel's polarity is judged over 1 s."""
_OPPOSED = -0.25
"""A channel's product with the mix, over their summed powers, below which it is turned over."""


@kernel
def _mix_down(samples: Floats, rate: int, state: Floats) -> Floats:
    """Average the channels, less their DC, turning over any that would cancel the others.

    `state` is [channels, (offset, product with the mix, power, last sample)].
    """
    mix = np.zeros(len(samples))
    offset_speed, polarity_speed = _DC_SPEED / rate, _POLARITY_SPEED / rate
    for channel in range(samples.shape[1]):
        offset, product, power, last = state[channel]
        for index in range(len(samples)):
            if abs(samples[index, channel]) < _LOUDEST:  # False for NaN
                last = samples[index, channel]
            value = last - offset
            offset += offset_speed * value + 1e-20  # keeps denormals away
            if channel:
                product += polarity_speed * (mix[index] * value - product)
                power += polarity_speed * (mix[index] ** 2 + value**2 - power)
                if product < _OPPOSED * power:
                    value = -value
            mix[index] += value if abs(value) > 1e-12 else 0.0
        state[channel] = offset, product, power, last
    return (mix / samples.shape[1]).astype(np.float32)


class Conditioner:
    """One stream's mixer, resampler and clock.

    Attributes:
        origin: The time of output sample 0. It follows the stamps as the sound card drifts.
        delay: The most sound, in seconds, that the resampler holds back.
    """

    def __init__(self, first: AudioBlock, rate: int = RATE) -> None:
        self.origin, self._resampled = first.time, first.rate != rate
        self._rate, self._channels = first.rate, first.channels
        self._count, self._tail = 0, np.zeros(0, np.float32)
        self._state = np.zeros((first.channels, 4))
        # The higher qualities hold back two to four times as much sound.
        self._resampler = soxr.ResampleStream(first.rate, rate, 1, quality="LQ")
        self.delay = 0.035 if first.rate >= RATE else 600 / first.rate

    def _gap(self, block: AudioBlock) -> float:
        return block.time - self.origin - self._count / self._rate

    def continues_with(self, block: AudioBlock) -> bool:
        """Tell whether the block belongs to this stream: the same format, and no leap in time."""
        same_format = (block.rate, block.channels) == (self._rate, self._channels)
        return same_format and -_MAX_OVERLAP < self._gap(block) < MAX_GAP

    def _conceal(self, count: int) -> Floats:
        """Fill a short loss with the last sound, backwards, since a hole would end in an onset."""
        return self._tail[::-1][:count] if count <= len(self._tail) else np.zeros(count, np.float32)

    def process(self, block: AudioBlock) -> Floats:
        """Return the float32 samples that this block completes."""
        samples = np.require(block.samples, np.float32, ["C", "W"]).reshape(-1, self._channels)
        mono = _mix_down(samples, self._rate, self._state)
        gap = self._gap(block)
        if gap > _MIN_GAP:
            mono = np.concatenate([self._conceal(round(gap * self._rate)), mono])
        elif abs(gap) > _STAMP_NOISE:
            self.origin += gap
        self._count += len(mono)
        kept = int(_LONGEST_CONCEALMENT * self._rate)
        self._tail = np.concatenate([self._tail, mono[-kept:]])[-kept:]
        return np.asarray(self._resampler.resample_chunk(mono)) if self._resampled else mono

    def flush(self) -> Floats:
        """Return what the resampler still holds, at the end of a recording."""
        nothing = np.zeros(0, np.float32)
        return self._resampler.resample_chunk(nothing, last=True) if self._resampled else nothing
