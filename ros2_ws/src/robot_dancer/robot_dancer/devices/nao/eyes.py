"""Eye LEDs that flash on the beat, in the colour of the chord."""

import colorsys
from collections import deque
from contextlib import suppress
from typing import Any

from robot_dancer.beat import Beat
from robot_dancer.devices.nao.link import NaoLink, Refused
from robot_dancer.harmony import Harmony
from robot_dancer.harmony.chord import NO_PITCH

WHITE = 0xFFFFFF

_FLASH = 0.03
_STALE = 0.2


def colour(harmony: Harmony, brightness: float = 1.0) -> int:
    """Return 0xRRGGBB. Hue goes round the circle of fifths, and minor chords are paler."""
    saturation = 0 if harmony.root == NO_PITCH else 1.0 if harmony.quality == "maj" else 0.6
    red, green, blue = colorsys.hsv_to_rgb(harmony.root * 7 % 12 / 12, saturation, brightness)
    return round(255 * red) << 16 | round(255 * green) << 8 | round(255 * blue)


class Eyes:
    """A schedule of fades. Fades may block, so a step is skipped while the robot is behind."""

    def __init__(self) -> None:
        self._schedule: deque[tuple[float, int, float]] = deque(maxlen=32)
        self._running: deque[Any] = deque(maxlen=3)

    def flash(self, beat: Beat, harmony: Harmony) -> None:
        """Schedule one beat."""
        self._schedule.append((beat.time - _FLASH, colour(harmony), _FLASH))
        self._schedule.append((beat.time + 0.06, colour(harmony, 0.15), 0.4 * beat.period))

    def tend(self, link: NaoLink, arrival: float) -> None:
        """Start the fades that should take effect at `arrival`."""
        while self._schedule and not arrival < self._schedule[0][0] < arrival + 5:
            time, rgb, seconds = self._schedule.popleft()
            keeping_up = len(self._running) < 3 or self._running[0].isFinished()
            if keeping_up and abs(arrival - time) < _STALE:
                self._fade(link, rgb, seconds)

    def reset(self, link: NaoLink) -> None:
        """Go back to white."""
        self._schedule.clear()
        self._fade(link, WHITE, 0.2)

    def _fade(self, link: NaoLink, rgb: int, seconds: float) -> None:
        with suppress(Refused):
            self._running.append(link.start("ALLeds.fadeRGB", "FaceLeds", rgb, float(seconds)))
