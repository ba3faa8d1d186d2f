"""Eye LEDs that flash on the beat, in the colour of the chord."""

import colorsys
from collections import deque
from contextlib import suppress
from typing import Any

from robot_dancer.devices.nao.link import NaoLink, Refused
from robot_dancer.harmony import Harmony
from robot_dancer.harmony.chord import NO_PITCH

WHITE = 0xFFFFFF

_RISE, _LIT = 0.03, 0.06
"""Seconds in which a flash rises before its beat, and for which it stays after it."""
_DIMMED, _DIMMING = 0.15, 0.4
"""The brightness between flashes, and the share of a beat that it takes to get there."""
_STALE = 0.2
"""Seconds of lateness at which a fade would no longer be seen as on the beat."""
_FURTHEST = 5.0
"""Seconds ahead beyond which a beat's time is wrong, and must not hold up the rest."""
_MOST_FADES = 3
"""Fades that may be under way at once, each of which holds one of NAOqi's threads."""


def colour(harmony: Harmony, brightness: float = 1.0) -> int:
    """Return 0xRRGGBB. Hue goes round the circle of fifths, and minor chords are paler."""
    saturation = 0 if harmony.root == NO_PITCH else 1.0 if harmony.quality == "maj" else 0.6
    red, green, blue = colorsys.hsv_to_rgb(harmony.root * 7 % 12 / 12, saturation, brightness)
    return round(255 * red) << 16 | round(255 * green) << 8 | round(255 * blue)


class Eyes:
    """A schedule of fades. Fades may block, so a step is skipped while the robot is behind."""

    def __init__(self) -> None:
        self._schedule: deque[tuple[float, int, float]] = deque(maxlen=32)
        self._running: deque[Any] = deque(maxlen=_MOST_FADES)

    def flash(self, time: float, period: float, harmony: Harmony) -> None:
        """Schedule one beat."""
        self._schedule.append((time - _RISE, colour(harmony), _RISE))
        self._schedule.append((time + _LIT, colour(harmony, _DIMMED), _DIMMING * period))

    def tend(self, link: NaoLink, arrival: float) -> None:
        """Start the fades that should take effect at `arrival`."""
        while self._schedule and not arrival < self._schedule[0][0] < arrival + _FURTHEST:
            time, rgb, seconds = self._schedule.popleft()
            keeping_up = len(self._running) < _MOST_FADES or self._running[0].isFinished()
            if keeping_up and abs(arrival - time) < _STALE:
                self._fade(link, rgb, seconds)

    def reset(self, link: NaoLink) -> None:
        """Go back to white, if they have been anything else."""
        self._schedule.clear()
        if self._running:
            self._fade(link, WHITE, _STALE)
            self._running.clear()

    def _fade(self, link: NaoLink, rgb: int, seconds: float) -> None:
        with suppress(Refused):
            self._running.append(link.start("ALLeds.fadeRGB", "FaceLeds", rgb, float(seconds)))
