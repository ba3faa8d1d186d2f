"""Which rehearsed song is playing, and where in it."""

from dataclasses import dataclass

import numpy as np

from robot_dancer.routine.routine import Routine

PLACE_PERIOD = 0.16
"""Seconds between two reports of the place."""


@dataclass(frozen=True)
class Place:
    """The place in a rehearsed song, as in Place.msg. Each holds until the next.

    Attributes:
        time: Seconds, on the capture clock. No later sound was used.
        song: The routine's name; empty while no rehearsed song is heard.
        position: Seconds into the song at `time`, as it was rehearsed. Negative before it starts.
        speed: How many times as fast as it was rehearsed it is played.
        transposition: Semitones by which it sounds higher.
        bar: The routine's number for the bar.
        section: The routine's name for the section.
        settled: False while the passage could still be another that sounds the same.
        played: Whether we play the song ourselves, and so did not have to recognise it.

    Example:
        >>> Place(time=100.0, song="waltz", position=21.0, speed=1.05).start
        80.0
    """

    time: float
    song: str = ""
    position: float = 0.0
    speed: float = 1.0
    transposition: float = 0.0
    bar: int = 0
    section: str = ""
    settled: bool = False
    played: bool = False

    @property
    def start(self) -> float:
        """When the song would have started, had it been played as it is now."""
        return self.time - self.position / self.speed


def song_of(routine: Routine) -> str:
    """Return a routine's name as a message can hold it, which a file's name need not be."""
    return routine.name.encode(errors="replace").decode()


def place_in(routine: Routine, time: float, position: float) -> Place:
    """Return the settled place at a position in a song that is played as it was rehearsed."""
    beat = max(0, int(np.searchsorted(routine.grid.times, position, "right")) - 1)
    bar, section = int(routine.grid.bars[beat]), routine.section_at(beat).name
    return Place(time, song_of(routine), position, bar=bar, section=section, settled=True)
