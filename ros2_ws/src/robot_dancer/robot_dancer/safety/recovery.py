"""The way from any instant of a step to both feet down, side by side.

The gate keeps the capture point over the soles that are down. So the robot can stop where it is,
move that point slowly onto one foot, bring the other foot beside it, and move it to the middle.
"""

import math
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body, gait
from robot_dancer.robot.legs import CENTRE, FEET, HEIGHT, ROLL, Legs
from robot_dancer.robot.limits import JointRanges
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety.feet import BESIDE, SLIP, TOUCHING
from robot_dancer.safety.rules import Rules

_SHIFT_SPEED = 0.07
"""In m/s, on average. The floor then pushes under 2 cm behind the capture point."""
_LEAST_SHIFT, _SWING, _SETTLING = 0.4, 0.7, 0.6
"""Seconds."""
_LIFT = 0.02
"""Metres: enough to clear the floor though the legs give."""
_TOWARD_A_FOOT = 0.03
"""Metres from the middle."""
_DIP = 0.006
"""Metres lower than in a dance, since the free foot goes right down and its knee must not lock."""
_RATE = np.sqrt(gait.GRAVITY / gait.CENTRE_HEIGHT)
"""In 1/s: how fast the centre of mass closes on the capture point."""


class _Attempt(NamedTuple):
    """How to stop: the share of its speed that the body, and the free foot, keeps each tick.

    The arms may open by so many radians to let the legs by, and the foot go so many metres higher.
    So many radians more of tilt spare the free ankle's range.
    """

    braking: float
    foot_braking: float
    opening: float
    higher: float
    tilt: float


_ATTEMPTS = (
    _Attempt(0.8, 0.6, 0.0, 0.0, 0.0),
    _Attempt(0.8, 0.35, 0.25, 0.0, 0.07),
    _Attempt(0.8, 0.6, 0.25, 0.01, 0.0),
    _Attempt(0.88, 0.75, 0.0, 0.016, 0.03),
    _Attempt(0.65, 0.35, 0.25, 0.008, 0.1),
    _Attempt(0.4, 0.6, 0.5, 0.008, 0.0),
)


class Recovery:
    """Plans that way, and checks it against the gate's rules."""

    def __init__(self, body: Body) -> None:
        self._body, self._legs, self._ranges = body, Legs(body), JointRanges(body)
        self._planted, self._stepping = Rules(body), Rules(body, footwork=True)

    def is_needed(self, before: Floats, pose: Floats) -> bool:
        """Tell whether a robot that has just gone from `before` to `pose` is in a step."""
        coasting = np.array([2 * before - pose, before, pose])
        return bool(self._planted.moving(coasting, self._planted.placed(pose)))

    def has_step(self, poses: Floats) -> bool:
        """Tell whether the feet are not side by side on the floor in any of the poses [N, J]."""
        placements, feet = self._legs.measure(poses), slice(FEET[0].start, None)
        return bool(abs(placements - self._legs.standing)[:, feet].max() > SLIP[0])

    def shifts_weight(self, poses: Floats) -> bool:
        """Tell whether the weight is well toward one foot in any of the poses [N, J]."""
        return bool(abs(self._legs.measure(poses)[:, CENTRE][:, 1]).max() > _TOWARD_A_FOOT)

    def plan(self, before: Floats, pose: Floats, placed: Floats) -> Floats | None:
        """Return the poses [N, J] of the next ticks; None if the gate must brake first."""
        for attempt in _ATTEMPTS:
            way = self._way(before, pose, attempt)
            if not self._stepping.moving(np.vstack([before, pose, way]), placed.copy()):
                return way
        return None

    def _standing_foot(self, poses: Floats) -> int:
        """Return the foot that is down, or of two the one that the weight is heading for."""
        old, now = self._legs.measure(poses)
        heights = [now[part][2] for part in FEET]
        if max(heights) > TOUCHING:
            return int(np.argmin(heights))
        capture = _capture_point(old, now)
        return int(np.argmin([np.linalg.norm(now[part][:2] - capture) for part in FEET]))

    def _way(self, before: Floats, pose: Floats, attempt: _Attempt) -> Floats:
        braking, foot_braking, opening, *_ = attempt
        foot = self._standing_foot(poses := np.array([before, pose]))
        old, now, home = self._legs.measure(np.vstack([poses, self._body.stand]), foot)
        placements, shifted = _placements(old, now, home, foot, attempt)
        upper = _braked(before, pose, braking, len(placements))
        upper += shifted * self._body.vector(LShoulderRoll=opening, RShoulderRoll=-opening)
        upper = np.vstack([poses, self._ranges.nearest(upper)[0]])
        solved = self._legs.solve(upper, np.vstack([old, now, placements]))
        # The soles may be a little out of level, which a placement cannot say. Let that fade.
        unlevel = _braked(before - solved[0], pose - solved[1], foot_braking, len(placements))
        return np.asarray(solved[2:] + (1 - shifted) * unlevel)


def _capture_point(old: Floats, now: Floats) -> Floats:
    return np.asarray(now[CENTRE] + (now - old)[CENTRE] / TICK / _RATE)


def _placements(
    old: Floats, now: Floats, home: Floats, foot: int, attempt: _Attempt
) -> tuple[Floats, Floats]:
    """Return the way [N, 13] as seen from the standing foot, and how far [N, 1] the shift is."""
    free, capture, poised = FEET[1 - foot], _capture_point(old, now), home.copy()
    stray = abs(now[free] - home[free])
    if steps := stray[2] > TOUCHING or (stray[[0, 1, 3]] > BESIDE).any():
        poised[CENTRE] = gait.balance_point(np.zeros(4), foot)
        poised[HEIGHT] = gait.hip_height(*stray[:2])
        if stray[2] > _LIFT / 2:  # it need only reach the floor beside the other
            poised[HEIGHT] = np.clip(now[HEIGHT], poised[HEIGHT], gait.hip_height(0, 0))
        poised[HEIGHT] -= _DIP
        poised[ROLL] = (gait.tilt(stray[1]) + attempt.tilt) * (2 * foot - 1)
    shift = max(_LEAST_SHIFT, math.dist(poised[CENTRE], capture) / _SHIFT_SPEED)
    back = math.dist(poised[CENTRE], home[CENTRE]) / _SHIFT_SPEED + TICK
    times = np.arange(TICK, shift + steps * (_SWING + back) + _SETTLING, TICK)
    shifted = gait.smooth(times / shift)[:, None]
    returning = gait.smooth((times - shift - _SWING) / back)[:, None] * (home - poised)

    way = _braked(old, now, attempt.braking, len(times))
    way += shifted * (poised - way[-1]) + returning
    centre, captures = now[CENTRE], capture + shifted * (poised[CENTRE] - capture)
    for tick, point in enumerate(captures + returning[:, CENTRE]):
        way[tick, CENTRE] = centre = centre + (point - centre) * _RATE * TICK / (1 + _RATE * TICK)

    way[:, FEET[foot]] = (1 - shifted) * now[FEET[foot]]
    stopping = _braked(old[free], now[free], attempt.foot_braking, len(times))
    stopping[:, 2] = stopping[:, 2].clip(0)
    share = (times - shift) / _SWING if steps else times / shift
    lift = steps * (max(_LIFT - stopping[-1, 2] / 2, _LIFT / 2) + attempt.higher)
    way[:, free] = (
        stopping - stopping[-1] + gait.swing(share, stopping[-1], home[free], float(lift))
    )
    return way, shifted


def _braked(before: Floats, now: Floats, kept: float, ticks: int) -> Floats:
    """Return the next values [ticks, ...] of what keeps that share of its speed each tick."""
    return np.asarray(now + np.cumsum(kept ** np.arange(1, ticks + 1))[:, None] * (now - before))
