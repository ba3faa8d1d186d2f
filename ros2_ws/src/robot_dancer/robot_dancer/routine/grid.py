"""A song's beats and bars, and the corrections that a person can make to them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.errors import RobotDancerError

LEAD_IN = 0.8
"""Seconds by which a dance's first beat is announced, so that its first pose is whole."""
TEMPOS = {"half": 0.5, "same": 1.0, "double": 2.0}
"""The factor for each word of `Timing.tempo`."""

_PERIODS = (0.14, 3.0)
"""Seconds: the shortest beat, and the longest usual one, that can be danced."""
_REST = 2.5
"""A gap of so many beats is a rest, which is counted through."""
_NEARBY = 8
"""Beats on each side from which the tempo at a gap is taken."""
_SAME_TIME = 0.25
"""The share of a beat by which two grids may differ, and still have the same bars."""


@dataclass(frozen=True, eq=False)
class BeatGrid:
    """Beats with no gaps. Bar 1 starts on the first downbeat, and a pickup before it is bar 0.

    Attributes:
        times: Rising [N], in seconds into the song. There are two at least.
        positions: Each beat's place in its bar [N]; 1 is the downbeat.

    Example:
        >>> grid = BeatGrid(np.arange(6) / 2, np.array([4, 1, 2, 3, 4, 1]))
        >>> grid.bars.tolist(), grid.index(1, 3), grid.address(3)
        ([0, 1, 1, 1, 1, 2], 3, '1.3')
    """

    times: Floats
    positions: Ints

    def __len__(self) -> int:
        return len(self.times)

    @cached_property
    def bars(self) -> Ints:
        """The number of each beat's bar [N]."""
        return np.cumsum(self.positions == 1)

    @cached_property
    def bar_starts(self) -> Ints:
        """The first beat of each bar, a pickup included."""
        return np.flatnonzero(np.diff(self.bars, prepend=-1))

    @cached_property
    def metre(self) -> int:
        """The usual number of beats in a bar."""
        lengths = np.diff(np.flatnonzero(self.positions == 1))
        return int(np.bincount(lengths).argmax() if len(lengths) else max(4, *self.positions))

    @cached_property
    def metres(self) -> Ints:
        """The beats in each beat's bar [N]. The last bar counts as whole."""
        lengths = np.maximum.reduceat(self.positions, self.bar_starts)
        lengths[-1] = max(lengths[-1], self.metre)
        return np.asarray(lengths[self.bars - self.bars[0]])

    @cached_property
    def periods(self) -> Floats:
        """Seconds from each beat to the next [N]. The last has the one before's."""
        return np.diff(self.times, append=2 * self.times[-1] - self.times[-2])

    @cached_property
    def edges(self) -> Floats:
        """The times, and then the end of the last beat [N + 1]."""
        return np.append(self.times, self.times[-1] + self.periods[-1])

    @property
    def tempo(self) -> float:
        """The usual tempo, in BPM."""
        return float(60 / np.median(self.periods))

    def index(self, bar: int, position: int | None = None) -> int:
        """Return the index of a bar's first beat, or of the one at a position in it.

        Raises:
            RobotDancerError: If the song has no such bar or beat.
        """
        inside = np.flatnonzero(self.bars == bar)
        if not len(inside):
            first, last = self.bars[[0, -1]]
            raise RobotDancerError(f"there is no bar {bar}; the song has bars {first} to {last}")
        first, last = self.positions[inside[[0, -1]]]
        if position is not None and not first <= position <= last:
            raise RobotDancerError(f"bar {bar} has no beat {position}; use {first} to {last}")
        return int(inside[0] + (position or first) - first)

    def address(self, beat: int) -> str:
        """Return `12` for the first beat of bar 12, and `12.3` for its third."""
        inside = beat > 0 and self.positions[beat] > 1
        return f"{self.bars[beat]}" + f".{self.positions[beat]}" * int(inside)

    def nearest(self, time: float, *, on_bar: bool = False) -> int:
        """Return the beat, or the start of a bar, nearest to a time; past the end, N."""
        among = np.append(self.bar_starts if on_bar else np.arange(len(self)), len(self))
        return int(among[abs(self.edges[among] - time).argmin()])

    def has_bars_of(self, other: "BeatGrid") -> bool:
        """Tell whether each bar and beat means the same place in the music in both."""
        return np.array_equal(self.positions, other.positions) and bool(
            (abs(self.times - other.times) < _SAME_TIME * self.periods).all()
        )


@dataclass(frozen=True, eq=False)
class Timing:
    """A person's corrections to the beats that were heard.

    Attributes:
        tempo: `same`, `half` or `double`.
        downbeat: By how many of the corrected beats the bar lines come later, in halves.
        beats: Beats to use instead, as `read_beats` gives them.

    Example:
        >>> heard = np.column_stack([np.arange(16) / 2, np.arange(16) % 4 + 1])
        >>> grid = Timing(tempo="half", downbeat=1).applied(heard, seconds=8)
        >>> grid.tempo, grid.positions.tolist()
        (60.0, [4, 1, 2, 3, 4, 1, 2, 3])
    """

    tempo: str = "same"
    downbeat: float = 0.0
    beats: Floats | None = None

    def applied(self, heard: Floats, seconds: float) -> BeatGrid:
        """Return the grid of a song of that length, from beats [N, (seconds, position)].

        Raises:
            RobotDancerError: If too few beats lie in the song, or they cannot be danced to.
        """
        given = heard if self.beats is None else self.beats
        given = given[(given[:, 0] > -_PERIODS[0]) & (given[:, 0] <= seconds)]
        grid, (whole, half) = _regular(given, heard), divmod(round(2 * self.downbeat), 2)
        if self.tempo == "half":
            grid = _halved(_shifted(grid, half))
        else:
            grid = _doubled(grid) if self.tempo == "double" else grid
            grid = BeatGrid(grid.times + half * grid.periods / 2, grid.positions)
        _check(grid.times)
        return _shifted(grid, whole)


def _check(times: Floats) -> None:
    if len(times) < 4:
        raise RobotDancerError("fewer than four beats lie in the song; give more, in seconds")
    if (gaps := np.diff(times)).min() < _PERIODS[0]:
        raise RobotDancerError(
            f"two beats near {times[gaps.argmin()]:.2f} s are only {gaps.min():.2f} s apart, "
            "which is too fast to dance; remove one, or lower the tempo"
        )
    if np.median(gaps) > _PERIODS[1]:
        raise RobotDancerError(
            f"the beats are {np.median(gaps):.1f} s apart, which is too slow to dance; "
            "give every beat, or raise the tempo"
        )


def _regular(beats: Floats, heard: Floats) -> BeatGrid:
    """Count through the rests, and number every beat; if none is, as the heard ones suggest."""
    _check(beats[:, 0])
    gaps = np.diff(beats[:, 0])
    steps = np.ones(len(gaps), int)
    for at, gap in enumerate(gaps):
        usual = min(np.median(gaps[max(0, at - _NEARBY) : at + _NEARBY + 1]), _PERIODS[1])
        before, after = gaps[max(0, at - 1)], gaps[min(at + 1, len(gaps) - 1)]
        if gap > _REST * usual and (gap > _PERIODS[1] or min(before, after) < gap / 2):
            steps[at] = round(gap / usual)
    counts = np.append(0, np.cumsum(steps))
    times = np.interp(np.arange(counts[-1] + 1), counts, beats[:, 0])
    places = np.zeros(len(times), int)
    places[counts] = beats[:, 1]
    numbered = np.flatnonzero(places)
    if len(numbered) and places.max() == 1 and len(numbered) == len(beats):
        places[:] = 0  # every beat is marked alike
    return BeatGrid(times, _counted(places if places.any() else _bars_as_heard(times, heard)))


def _bars_as_heard(times: Floats, heard: Floats) -> Ints:
    """Return places [N], all unknown but the steady downbeats that best meet the heard ones."""
    metre = 3 if 2 * (heard[:, 1] == 4).sum() < (heard[:, 1] == 3).sum() else 4
    downbeats = heard[heard[:, 1] == 1, 0]
    counts = np.interp(downbeats, times, np.arange(len(times))).round().astype(int)
    first = np.bincount(counts % metre, minlength=1).argmax()
    return np.asarray((np.arange(len(times)) - first) % metre + 1)


def _counted(places: Ints) -> Ints:
    """Fill in the places that are 0, so that each is 1 or follows from the one before."""
    known = np.flatnonzero(places)
    downbeats = np.unique(known - places[known] + 1)
    lengths = np.diff(downbeats)
    lengths = lengths[lengths > 1]
    metre = int(np.bincount(lengths).argmax()) if len(lengths) else max(4, places.max())
    starts = [downbeats[0] - metre * math.ceil(max(0, downbeats[0]) / metre)]
    for line in [*downbeats, len(places) + metre]:
        # A bar is drawn out over the beats that are numbered in it, and no further.
        last = known[known < line].max(initial=starts[-1])
        starts += [at for at in range(starts[-1] + metre, line, metre) if at > last] + [line]
    lines, beats = np.unique(starts), np.arange(len(places))
    return np.asarray(beats - lines[np.searchsorted(lines, beats, "right") - 1] + 1)


def _shifted(grid: BeatGrid, beats: int) -> BeatGrid:
    wanted = np.arange(len(grid)) - beats
    inside = wanted.clip(0, len(grid) - 1)
    beyond = (grid.positions[inside] - 1 + wanted - inside) % grid.metres[inside] + 1
    return BeatGrid(grid.times, beyond)


def _doubled(grid: BeatGrid) -> BeatGrid:
    halves = np.arange(2 * len(grid) - 1)
    places = (2 * (grid.positions[halves // 2] - 1) + halves % 2) % grid.metres[halves // 2] + 1
    return BeatGrid(np.interp(halves / 2, np.arange(len(grid)), grid.times), places)


def _halved(grid: BeatGrid) -> BeatGrid:
    first = int((grid.positions == 1).argmax())
    strong = grid.positions % 2 == 1
    kept = np.flatnonzero(np.arange(len(grid)) % 2 == first % 2 if grid.metre % 2 else strong)
    return BeatGrid(
        grid.times[kept], (np.arange(len(kept)) - (kept < first).sum()) % grid.metre + 1
    )
