"""Pick the style and the energy that suit the music."""

import math

from robot_dancer.dance.music.texture import USUAL_DENSITY

_MIDDLE_TEMPO = 110.0
"""In BPM. Drive is counted in doublings of this tempo."""
_BALLAD_BELOW, _LIVELY_ABOVE = -0.27, 0.3
"""In drive: 91 and 135 BPM, for music of the usual density and loudness."""
_HYSTERESIS = 0.06
"""Drive by which the music must leave a style's range before the style changes."""
_DENSITY_WORTH, _DENSITY_RANGE = 0.3, (-0.25, 0.12)
"""Drive for a doubling of density, and its bounds. No drummer makes a slow song a fast one."""
_LOUDNESS_WORTH, _LOUDNESS_RANGE = 0.02, (-0.25, 0.08)
"""Drive for a dB over the song's usual level, and its bounds."""
_MINOR_WORTH = -0.06
"""Drive of music whose chords are all minor."""
_DB_FOR_ENERGY = 4.0
"""The rise in level that asks for the next energy: about that from a verse to a chorus."""


def pick_style(last: str, tempo: float, density: float, loudness: float, minor: float) -> str:
    """Return `ballad`, `groove` or `lively`.

    Args:
        last: The style so far, or empty.
        tempo: In BPM.
        density: In dB/s, as `Texture` gives it.
        loudness: In dB above the song's usual level.
        minor: The share of recent chords that were minor.
    """
    drive = math.log2(tempo / _MIDDLE_TEMPO) + _MINOR_WORTH * minor
    drive += _clipped(_DENSITY_WORTH * _doublings(density), *_DENSITY_RANGE)
    drive += _clipped(_LOUDNESS_WORTH * loudness, *_LOUDNESS_RANGE)
    stays = {"": 0.0, "groove": -_HYSTERESIS}.get(last, _HYSTERESIS)
    if drive < _BALLAD_BELOW + stays:
        return "ballad"
    return "lively" if drive > _LIVELY_ABOVE - stays else "groove"


def pick_energy(density: float, loudness: float, rise: float) -> float:
    """Return about 1 (calm) to 3 (the peak). `rise` is the dB gained over the last two bars."""
    busy = _clipped(_doublings(density) / 2, -0.5, 0.3)
    return 2 + busy + (loudness + max(0.0, rise)) / _DB_FOR_ENERGY


def _doublings(density: float) -> float:
    return math.log2(max(density, 1.0) / USUAL_DENSITY)


def _clipped(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)
