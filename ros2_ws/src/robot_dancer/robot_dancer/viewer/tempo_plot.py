"""A tempo likelihood over the last 20 s, as a picture for the page."""

from typing import TypeVar

import numpy as np
from PIL import Image, ImageDraw

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.tempo_axis import TEMPO_AXIS, on_tempo_axis

_Entry = TypeVar("_Entry")
_COLUMNS, _COLUMN_SECONDS = 200, 0.1
_SIZE = (400, 110)
_DARK, _BRIGHT, _TRACKED = np.array([22, 25, 36]), np.array([110, 205, 255]), (255, 130, 40)


def _row(tempo: float) -> int:
    return int(abs(TEMPO_AXIS - tempo).argmin())


class TempoPlot:
    """Scrolls with the sound's time, so a sense that has gone quiet leaves a dark gap."""

    def __init__(self) -> None:
        self._columns: dict[int, Floats] = {}
        self._tracked: dict[int, int] = {}

    def add(self, time: float, tempos: Floats, likelihood: Floats) -> None:
        """Note a likelihood over tempos in BPM."""
        if len(tempos) and len(tempos) == len(likelihood):
            self._keep(self._columns, time, on_tempo_axis(tempos, likelihood))

    def mark(self, time: float, tempo: float) -> None:
        """Note the tempo of a beat."""
        self._keep(self._tracked, time, _row(tempo))

    @staticmethod
    def _keep(entries: dict[int, _Entry], time: float, entry: _Entry) -> None:
        entries[int(time / _COLUMN_SECONDS)] = entry
        if len(entries) > 2 * _COLUMNS:
            del entries[next(iter(entries))]

    def picture(self, now: float) -> Ints:
        """Return RGB [height, width, 3], with `now` at the right."""
        first, empty = int(now / _COLUMN_SECONDS) - _COLUMNS + 1, np.zeros(len(TEMPO_AXIS))
        get = self._columns.get
        shares = np.array([get(n, get(n - 1, empty)) for n in range(first, first + _COLUMNS)]).T
        pixels = (_DARK + shares[..., None] * (_BRIGHT - _DARK)).astype(np.uint8)
        for column, row in self._tracked.items():
            if 0 <= column - first < _COLUMNS:
                pixels[row : row + 2, column - first : column - first + 2] = _TRACKED
        image = Image.fromarray(pixels[::-1]).resize(_SIZE)
        for tempo in (60, 90, 120, 180):
            height = _SIZE[1] * (1 - (_row(tempo) + 0.5) / len(TEMPO_AXIS))
            ImageDraw.Draw(image).text((3, height), str(tempo), "white", anchor="lm", font_size=12)
        return np.array(image)
