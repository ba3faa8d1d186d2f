"""How a plan ends if no more beats come: hold, bow and stand."""

from dataclasses import replace
from functools import cached_property

from robot_dancer.arrays import Floats
from robot_dancer.dance.move import Move
from robot_dancer.dance.segment_fitter import SegmentFitter
from robot_dancer.robot import Body
from robot_dancer.robot.segment import Segment
from robot_dancer.settings import ChoreographerSettings

HOLD, BOW, STANDING = "hold", "bow", "stand"
"""What the timeline calls the parts that are not moves."""

# In seconds.
_SETTLING_TIME = 1.5
_INTO_THE_BOW, _BOW_SEGMENT = 1.0, 0.8
_ARRIVED = 1e-3
"""Radians from a pose that count as being there."""
_MOST_DETOURS = 3


class Ending:
    """Makes the segments that follow the last key pose."""

    def __init__(
        self, body: Body, fitter: SegmentFitter, bow: Move, settings: ChoreographerSettings
    ) -> None:
        self._stand, self._zero, self._fitter = body.stand, body.vector(), fitter
        self._bow_keys = body.stand + settings.size * (bow.keys - body.stand)
        self._bows = settings.bow

    def held(self, last: Segment, until: float) -> list[Segment]:
        """Return a segment that keeps the last key until then, if that is later."""
        if until <= last.end:
            return []
        return [Segment(last.end, until, last.key, last.key, self._zero, name=HOLD)]

    def standing(self, last: Segment) -> list[Segment]:
        """Return the way to standing."""
        return self._way_to(self._stand, last, _SETTLING_TIME, STANDING)

    def bowing(self, last: Segment) -> list[Segment]:
        """Return the way to standing through the bow, if one is wanted and can be reached."""
        if self._bows and self._bow:
            way = self._way_to(self._bow[0].origin, last, _INTO_THE_BOW, BOW)
            arrived = [last, *way][-1]
            if abs(arrived.key - self._bow[0].origin).max() < _ARRIVED:
                start = arrived.end
                return way + [
                    replace(each, start=each.start + start, end=each.end + start)
                    for each in self._bow
                ]
        return self.standing(last)

    @cached_property
    def _bow(self) -> list[Segment]:
        """The bow from its first key to standing, from time zero."""
        still = Segment(-1, 0, self._stand, self._stand, self._zero)
        first = [still, *self._way_to(self._bow_keys[0], still, _SETTLING_TIME, BOW)][-1].key
        segments = [replace(still, key=first)]
        for key in [*self._bow_keys[1:], self._stand]:
            segments += self._way_to(key, segments[-1], _BOW_SEGMENT, BOW)
        return segments[1:]

    def _way_to(self, key: Floats, last: Segment, seconds: float, name: str) -> list[Segment]:
        """Return segments to a pose: one, unless the straight way is blocked."""
        segments = [last]
        while len(segments) <= _MOST_DETOURS and abs(segments[-1].key - key).max() > _ARRIVED:
            start, origin = segments[-1].end, segments[-1].key
            straight = Segment(start, start + seconds, origin, key, self._zero, name=name)
            segments.append(self._fitter.fit(straight))
        return segments[1:]
