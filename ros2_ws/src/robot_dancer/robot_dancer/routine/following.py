"""Keep the recent places in a song, and say which beat of which routine they lead to."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from robot_dancer.beat import Beat
from robot_dancer.errors import RobotDancerError
from robot_dancer.routine.place import Place, song_of
from robot_dancer.routine.routine import Routine

_BACKLOG = 4000  # places: ten minutes, for a bag that is read faster than it is heard
_HOLDS_FOR = 1.0  # s after which a place whose source has died is not followed
_SAME_TIME = 1e-5  # s; stamps are rounded on their way through ROS


class RoutineBeat(NamedTuple):
    """One beat of a routine, by its number, in a song that sounds so many semitones higher."""

    routine: Routine
    number: int
    semitones: int


class Places:
    """Goes by stamps alone, so that the order in which two topics arrive changes nothing."""

    def __init__(self, routines: Iterable[Routine]) -> None:
        self.routines = {song_of(routine): routine for routine in routines}
        self._places: deque[Place] = deque(maxlen=_BACKLOG)

    def add(self, place: Place) -> None:
        """Take the next place.

        Raises:
            RobotDancerError: If its song is not one of the routines.
        """
        if place.song and place.song not in self.routines:
            raise RobotDancerError(
                f"there is no routine '{place.song:.60}' here; give every node the same routines"
            )
        while self._places and self._places[-1].time > place.time:
            self._places.pop()
        self._places.append(place)

    def at(self, time: float) -> Place | None:
        """Return the place that holds at a time, unless it is in no song."""
        place = next((each for each in reversed(self._places) if each.time <= time), None)
        return place if place and place.song and time - place.time < _HOLDS_FOR else None

    def source_of(self, beat: Beat) -> RoutineBeat | None:
        """Return which of a routine's beats an announced one is; None if it was heard live.

        A routine's beat falls exactly where a recent place puts it, as no other does.
        """
        for place in reversed(self._places):
            if place.time < beat.decided_at - 2 * _HOLDS_FOR:
                break
            if place.song and place.time <= beat.decided_at and beat.confidence == 1:
                routine = self.routines[place.song]
                errors = abs(place.start + routine.grid.times / place.speed - beat.time)
                if errors[number := int(np.argmin(errors))] < _SAME_TIME:
                    return RoutineBeat(routine, number, round(place.transposition))
        return None
