"""Count the bar of a metronome, whose clicks are all alike but for the first of each bar.

A network of format 2 or 3 finds bars by harmony and drums, and a metronome has neither.
"""

from collections import deque

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.network.network_output import BAR_CLASSES, NEXT_IN_BAR

_FIRST_CLASS = {4: 0, 3: 4}  # of a bar of so many beats
_BEFORE, _AFTER = 3, 3  # steps around a beat that hold its click
_ALIKE = 0.12  # the distance between plain clicks' spectra, relative to their size, at most
_CONTRAST = 3.0  # an accent differs by this many times as much, and by more than _ALIKE
_SURE = 0.94  # the probability that is given to the counted place


def _distance(first: Floats, second: Floats) -> float:
    return float(2 * np.abs(first - second).sum() / (first.sum() + second.sum() + 1e-12))


def accented_place(clicks: list[Floats]) -> int | None:
    """Return the last click's bar class, if the last two bars of spectra show an accent."""
    for metre, first_class in _FIRST_CLASS.items():
        bars = clicks[-2 * metre :]
        if len(bars) < 2 * metre or _distance(bars[-1], bars[-1 - metre]) > 2 * _ALIKE:
            continue
        plain = np.median(bars, axis=0)
        distances = np.array([_distance(click, plain) for click in bars]).reshape(2, metre)
        accent = int(distances.min(axis=0).argmax())
        others = np.delete(distances, accent, axis=1).max()
        if others < _ALIKE and distances[:, accent].min() > max(_ALIKE, _CONTRAST * others):
            return first_class + metre - 1 - accent
    return None


def sure_of(place: int) -> Floats:
    """Return probabilities [BAR_CLASSES] that all but name one class."""
    chances = np.full(BAR_CLASSES, (1 - _SURE) / (BAR_CLASSES - 1), np.float32)
    chances[place] = _SURE
    return chances


def counted_places(powers: Floats, steps: Ints) -> list[int | None]:
    """Return each beat's bar class in a whole recording, from the accents before or after it.

    `powers` has a row for each step, and `steps` holds the last one before each beat.
    """
    windows = (powers[max(0, step + 1 - _BEFORE) : step + 1 + _AFTER] for step in steps)
    clicks, count = [np.sqrt(window.sum(axis=0)) for window in windows], 2 * max(_FIRST_CLASS)
    places = [accented_place(clicks[max(0, n + 1 - count) : n + 1]) for n in range(len(clicks))]
    for beat, place in enumerate(places.copy()):
        for earlier in range(beat - 1, max(-1, beat - count), -1):
            if place is None or places[earlier] is not None:
                break
            place = places[earlier] = int(np.argmax(place == NEXT_IN_BAR))
    return places


class AccentCounter:
    """Follows one stream, and overrules the network's bar while a metronome plays."""

    def __init__(self) -> None:
        self._steps: deque[Floats] = deque(maxlen=_BEFORE + _AFTER)
        self._clicks: deque[Floats] = deque(maxlen=2 * max(_FIRST_CLASS))
        self._place: int | None = None
        self._phase, self._since_beat = 0.0, 0

    def overrule(self, powers: Floats, phases: Floats, bars: Floats) -> None:
        """Change `bars` in place. Each argument has a row for a step; `phases` are chances."""
        likeliest = (phases.argmax(axis=1) / phases.shape[1]).tolist()
        for step, phase in enumerate(likeliest):
            self._steps.append(powers[step])
            self._since_beat += 1
            if phase < self._phase - 0.5:
                self._since_beat = 1
                self._place = None if self._place is None else int(NEXT_IN_BAR[self._place])
            self._phase = phase
            if self._since_beat == _AFTER:
                self._clicks.append(np.sqrt(np.sum(self._steps, axis=0)))
                self._place = accented_place(list(self._clicks))
            if self._place is not None:
                bars[step] = sure_of(self._place)
