"""Follow one dancer when several people are in view."""

import math
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.skeleton.frame import SkeletonFrame

_ABSENCE = 1.0
_MEMORY = 2.0
_SAMPLE_PERIOD = 0.15
# To take over, a rival must move this many times faster than the dancer, plus this many m/s.
_RATIO, _MARGIN = 2.0, 0.15


@dataclass
class _Person:
    seen_at: float
    sampled_at: float
    positions: Floats
    speed: float = 0.0


class DancerSelector:
    """Stays with one body until it leaves, or stands by while another dances."""

    def __init__(self) -> None:
        self._people: dict[int, _Person] = {}
        self._chosen: int | None = None

    def accepts(self, frame: SkeletonFrame) -> bool:
        """Tell whether the frame shows the dancer. Give it every body's frames."""
        people = self._people = {
            body: person
            for body, person in self._people.items()
            if abs(frame.time - person.seen_at) < _ABSENCE
        }
        person = people.setdefault(frame.body_id, _Person(frame.time, frame.time, frame.positions))
        person.seen_at = frame.time
        if (span := frame.time - person.sampled_at) >= _SAMPLE_PERIOD:
            if frame.positions.shape == person.positions.shape:
                with np.errstate(all="ignore"):
                    steps = np.linalg.norm(frame.positions - person.positions, axis=1)
                speed = float(np.where(steps < 3, steps, 0).mean()) / span
                person.speed += (speed - person.speed) * (1 - math.exp(-span / _MEMORY))
            person.sampled_at, person.positions = frame.time, frame.positions
        if (
            self._chosen not in people
            or person.speed > _RATIO * people[self._chosen].speed + _MARGIN
        ):
            self._chosen = frame.body_id
        return frame.body_id == self._chosen
