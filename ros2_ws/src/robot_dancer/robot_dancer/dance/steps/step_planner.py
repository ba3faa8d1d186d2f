"""Choose the steps for each plan, and fall back until the gate would pass it."""

import copy
import math
from dataclasses import replace

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance.director import Director
from robot_dancer.dance.sequencer import Sequencer
from robot_dancer.dance.steps.footfalls import QUICKEST_CHANGE, Footfalls
from robot_dancer.dance.steps.footwork import SETTLING_TIME, Footwork, SteppingPlan
from robot_dancer.dance.steps.station_keeping import StationKeeper
from robot_dancer.robot import Body
from robot_dancer.robot.segment import Segment
from robot_dancer.robot.trajectory import TICK
from robot_dancer.settings import ChoreographerSettings

_FORESIGHT = 1.0
"""Seconds past the next announcement up to which steps are planned."""
_FULL_ARMS, _CALMEST = 0.6, 0.68
"""With fewer seconds between keys, the arms go a share of the way, or they rock a soft ankle."""
_MOST_BEATS_AHEAD = 7
_WEIGHT_BACK = 0.6
"""Seconds from the last landing until the bow may begin."""
# What to try in turn: the share of the new steps' size, and of the way to each key pose.
_ATTEMPTS = ((1.0, 1.0), (0.65, 1.0), (0.35, 0.75), (0.0, 1.0), (0.0, 0.5), (0.0, 0.2))


class StepPlanner:
    """Every plan has the way to both feet down in it, so the last one is always there to keep."""

    def __init__(self, body: Body, director: Director, settings: ChoreographerSettings) -> None:
        self._director, self._size = director, settings.size
        self._footwork = Footwork(body, settings.speed_share)
        self._plan: SteppingPlan | None = None
        self.station = StationKeeper(body)

    def plan(self, sequencer: Sequencer, beat: Beat, tick: int) -> tuple[Sequencer, Floats]:
        """Return the sequencer that has taken the beat, and the poses [N, J] from that tick on."""
        now, last = tick * TICK, self._plan
        if last is None or tick < last.first_tick or tick > last.first_tick + len(last.poses):
            last = self._footwork.standing(tick)
            self.station.restart()
        self.station.follow(last, now)
        self._plan = last = last.from_tick(tick)
        under_way = replace(last.footfalls.under_way(now), aim=self.station.aim)
        for size, vigour in _ATTEMPTS:
            footfalls = self._steps(
                under_way.retimed(beat, now) if size else under_way, beat, now, size
            )
            stepping = any(
                step.lifts_at < now + 2 * beat.period and step.lands_at > now
                for step in footfalls.steps
            )
            calm = (
                np.clip(sequencer.stride * beat.period / _FULL_ARMS, _CALMEST, 1) if stepping else 1
            )
            trial = copy.copy(sequencer)
            trial.plan(beat, now, footfalls.end + _WEIGHT_BACK, vigour * calm)
            planted = _on_ticks(trial.segments(now), tick, footfalls.end + SETTLING_TIME)
            plan = self._footwork.plan(
                last, planted, footfalls, unchanged=self._director.is_planted
            )
            if not self._footwork.fault(
                plan, under_way.end + _WEIGHT_BACK / 2 if size else math.inf
            ):
                self._plan = plan
                return trial, plan.poses
        return sequencer, last.poses

    def _steps(self, footfalls: Footfalls, beat: Beat, now: float, size: float) -> Footfalls:
        stride = 2 if 2 * beat.period < QUICKEST_CHANGE else 1
        horizon = now + beat.period + _FORESIGHT
        for ahead in range(1, _MOST_BEATS_AHEAD + 1 if size * self._size else 0):
            previous, step = (self._director.step(ahead - n, stride) for n in (1, 0))
            if (
                previous
                and step
                and footfalls.steps
                and previous.foot != step.foot == footfalls.steps[-1].foot
            ):
                continue  # there was no time for the other foot's step, so it has the next
            if not step and not self._director.has_steps(ahead):
                step = footfalls.homeward()
            lands_at = self._director.time_of(ahead)
            if step and lands_at - step.beats * stride * beat.period < horizon:
                step = step.scaled(self._size)
                footfalls = footfalls.with_step(step, lands_at, stride * beat.period, now, size)
        return footfalls.closed(horizon)


def _on_ticks(segments: list[Segment], tick: int, until: float) -> Floats:
    """Sample each tick from that one to the segments' end, or `until` if that is later."""
    times = np.arange(tick, math.ceil(max(segments[-1].end, until) / TICK) + 2) * TICK
    parts = np.split(times, np.searchsorted(times, [each.end for each in segments[:-1]]))
    return np.concatenate([each.at(part) for each, part in zip(segments, parts, strict=True)])
