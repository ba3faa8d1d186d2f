"""Steady bar lines from a tracker whose bar position may flicker."""

from robot_dancer.beat import Beat

_MEMORY = 0.75
"""What a vote is worth a beat later. A settled count then gives way after four beats against it."""
_LEAD_TO_WIN = 0.95
"""Votes by which another count must lead: under one, so that the first vote decides."""


class BarCounter:
    """Each beat votes for a metre and a place for the bar line. With no votes, it counts in fours.

    Attributes:
        position: The last beat's place in its bar, from 0.
        metre: Beats in a bar.
    """

    def __init__(self) -> None:
        self._votes: dict[tuple[int, int], float] = {}
        self._count, self._downbeat, self._time = 0, 0, 0.0
        self.position, self.metre = -1, 4

    def follow(self, beat: Beat) -> None:
        """Count a beat, and any that went unannounced before it."""
        if self.position >= 0:
            self._count += max(1, round((beat.time - self._time) / beat.period))
        self._time = beat.time
        self._votes = {bar: votes * _MEMORY for bar, votes in self._votes.items()}
        if 0 < beat.bar_position <= beat.beats_per_bar > 1:
            metre = beat.beats_per_bar
            bar = metre, (self._count - beat.bar_position + 1) % metre
            self._votes[bar] = self._votes.get(bar, 0) + 1
            if self._votes[bar] > self._votes.get((self.metre, self._downbeat), 0) + _LEAD_TO_WIN:
                self.metre, self._downbeat = bar
        self.position = (self._count - self._downbeat) % self.metre
