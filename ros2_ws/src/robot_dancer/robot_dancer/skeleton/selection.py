"""Follow one dancer when several people are in view."""

import math
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.skeleton.frame import SkeletonFrame

_ABSENCE = 1.0
"""Seconds out of view after which a person has left."""
_MEMORY = 2.0
"""Seconds over which a person's speed is averaged: about a bar."""
_SAMPLE_PERIOD = 0.15
"""Seconds between the poses that are compared, so that a camera's jitter is not taken for speed."""
_TAKEOVER_RATIO, _TAKEOVER_MARGIN = 2.0, 0.15
"""To take over, a rival must move this many times faster than the dancer, plus this many m/s."""
_LONGEST_STEP = 3.0
"""Metres. A joint that moves further between two samples was mistracked."""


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
                speed = float(np.where(steps < _LONGEST_STEP, steps, 0).mean()) / span
                person.speed += (speed - person.speed) * (1 - math.exp(-span / _MEMORY))
            person.sampled_at, person.positions = frame.time, frame.positions
        if (
            self._chosen not in people
            or person.speed > _TAKEOVER_RATIO * people[self._chosen].speed + _TAKEOVER_MARGIN
        ):
            self._chosen = frame.body_id
        return frame.body_id == self._chosen
