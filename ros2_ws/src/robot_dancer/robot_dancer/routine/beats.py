"""The one source of beats: a routine's while the place is known, and otherwise those heard."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from robot_dancer.beat import AudioFeatures, Beat, BeatTracker
from robot_dancer.beat.fusion.forecast import LEAST_SPACING
from robot_dancer.beat.fusion.tracker import LEVEL_TIME
from robot_dancer.routine.following import Places
from robot_dancer.routine.place import Place
from robot_dancer.routine.routine import Routine
from robot_dancer.settings import BeatTrackerSettings

PLACE_DELAY = 0.0412
"""Seconds after its stamp from which a place counts. By then it has arrived, and the odd amount
keeps rounding from deciding."""
_MARGIN = 0.04
"""Seconds by which a beat goes out early, so that a corrected place cannot cost it its turn."""


class RoutineBeatTracker(BeatTracker):
    """Tracks the beat all the while, so that it is ready when a rehearsed song gives way."""

    def __init__(self, settings: BeatTrackerSettings, routines: Iterable[Routine]) -> None:
        super().__init__(settings)
        self._places = Places(routines)
        self._count, self._last_time, self._heard_power = 0, -math.inf, 1e-12
        self._last_of: tuple[str, int] | None = None
        self._heard_until = -math.inf

    def take_place(self, place: Place) -> None:
        """Keep a place until the sound reaches it."""
        self._places.add(place)

    def hear(self, features: AudioFeatures) -> list[Beat]:
        """Return the beats that these frames decide, from either source, counted as one."""
        if features.time < self._heard_until - 2 * PLACE_DELAY:
            self._last_time, self._last_of = -math.inf, None
        self._heard_until, period = features.end, features.frame_period
        heard = {
            round((beat.decided_at - features.delay - features.time) / period): beat
            for beat in super().hear(features)
        }
        beats = []
        for frame, level in enumerate(features.level.tolist()):
            self._heard_power += (10 ** (level / 10) - self._heard_power) * period / LEVEL_TIME
            time = features.time + frame * period
            if place := self._places.at(time - PLACE_DELAY):
                beat = self._from_routine(place, time + features.delay, period)
            elif (beat := heard.get(frame)) and self._is_too_soon(beat):
                beat = None
            if beat:
                beats.append(replace(beat, count=self._count))
                self._count, self._last_time = self._count + 1, beat.time
                self._last_of = self._last_of if place else None
        return beats

    def _is_too_soon(self, beat: Beat) -> bool:
        return beat.time - self._last_time < LEAST_SPACING * beat.period

    def _from_routine(self, place: Place, now: float, frame_period: float) -> Beat | None:
        """Return the beat, if any, that is due to be announced at a frame."""
        routine, lead = self._places.routines[place.song], self._settings.lead
        earliest = (now + lead - place.start) * place.speed
        number = int(np.searchsorted(routine.grid.times, earliest))
        if self._last_of == (place.song, number) and self._last_time > now:
            number += 1
        if number >= len(routine.grid):
            return None
        beat = routine.beat(number, place.start, place.speed, lead)
        is_next = self._last_of == (place.song, number - 1)
        is_due = beat.decided_at < now + frame_period + _MARGIN
        if not is_due or (self._is_too_soon(beat) and not is_next):
            return None
        self._last_of = (place.song, number)
        level = beat.level if place.played else 10 * math.log10(max(self._heard_power, 1e-12))
        return replace(beat, decided_at=max(beat.decided_at, now), level=level)
