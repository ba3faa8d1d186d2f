"""The performer that turns beats, chords and a partner into trajectories."""

import math
from collections import deque
from dataclasses import replace
from functools import cached_property

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance.director import Director, KeyPose
from robot_dancer.dance.move import Repertoire
from robot_dancer.dance.segment_fitter import SegmentFitter
from robot_dancer.harmony import Chord
from robot_dancer.robot import Body
from robot_dancer.robot.segment import PEAK_ACCELERATION, Segment
from robot_dancer.robot.trajectory import TICK, Trajectory
from robot_dancer.settings import ChoreographerSettings
from robot_dancer.skeleton import SkeletonFrame

SETTLING_TIME = 1.5

_LEAST_NOTICE = 0.08
_HALF_TIME_BELOW = 0.55
_BEATS_THAT_EARN_A_BOW = 12
_BOW_SEGMENT = 0.8
_TURNING = 80.0
"""The acceleration, in rad/s^2, that may go into mending a segment in mid-flight."""


class Choreographer:
    """Plans anew at each announced beat.

    A segment lasts a whole beat, but a beat is announced only a moment ahead. So each plan
    lands the announced beat, goes on to a guess at the next, and then ends the dance: it holds
    that pose, bows and stands. The next announcement retimes the guess in mid-flight, or turns it
    if the chord was foreseen wrongly; if none comes, the robot stops safely.

    Attributes:
        move: The name of what is being danced.
    """

    def __init__(self, body: Body, repertoire: Repertoire, settings: ChoreographerSettings) -> None:
        self._repertoire, self._settings = repertoire, settings
        self._stand, self._zero = body.stand, body.vector()
        self._fitter = SegmentFitter(body, settings.speed_share)
        self.director = Director(body, repertoire, settings)
        self._announced: deque[Segment] = deque()
        self._guessed: list[Segment] = []
        self._planned_at = self._heard_at = -math.inf
        self._beats_danced = 0
        self.move = self._guessed_move = ""

    def hear(self, chord: Chord) -> None:
        """Note a chord and its prediction, which pick the move of segments not yet planned."""
        self.director.chords.add(chord)

    def see(self, frame: SkeletonFrame) -> None:
        """Note where the partner is."""
        self.director.partner.see(frame)

    def process(self, beat: Beat) -> Trajectory:
        """Return the plan from a moment after the beat was decided."""
        now = beat.decided_at + self._settings.reaction
        if now < self._planned_at or (self._guessed and now > self._guessed[-1].end):
            self._announced.clear()
            self._guessed, self._beats_danced, self._heard_at = [], 0, -math.inf
        self._planned_at = now
        self.director.follow(beat)
        while len(self._announced) > 1 and self._announced[0].end <= now:
            self._announced.popleft()
        plan = [segment for segment in self._announced if segment.end > now]
        if not self.director.holding:
            self._heard_at = beat.time
        elif beat.time < self._heard_at + self._settings.hold and self._guessed:
            self.move = "hold"
            return _sampled([*plan, *self._as_guessed(now)], now)
        return _sampled([*plan, *self._dance(beat, now)], now)

    def _as_guessed(self, now: float) -> list[Segment]:
        return [segment for segment in self._guessed if segment.end > now]

    def _dance(self, beat: Beat, now: float) -> list[Segment]:
        director, period = self.director, beat.period
        allowed = self._fitter.speed_allows(director.travel(), period).min()
        stride = 2 if allowed < _HALF_TIME_BELOW else 1
        last_key = self._announced[-1].end if self._announced else -math.inf
        earliest = max(now + _LEAST_NOTICE, last_key + 0.45 * period)
        skipped = max(0, math.ceil((earliest - beat.time) / period))
        skipped += stride > 1 and director.on_strong_beat == skipped % 2
        wish, following = director.wish(skipped, stride), director.wish(skipped + stride, stride)
        first = self._segment_to(beat.time + skipped * period, now, wish, period)
        if first is None:
            return self._as_guessed(now)
        second = self._fitter.fit(
            Segment(first.end, first.end + stride * period, first.key, *following[:2])
        )
        self._beats_danced += director.dynamics.sure
        self.move, ending = wish.name, [second, *self._ending(second)]
        if skipped and beat.time >= now + _LEAST_NOTICE:
            self._guessed, self._guessed_move = [first, *ending], wish.name
        else:
            self._announced.append(first)
            self._guessed, self._guessed_move = ending, following.name
        return [first, *ending]

    def _segment_to(self, time: float, now: float, wish: KeyPose, period: float) -> Segment | None:
        """Return the segment that ends at `time`, joined to whatever the robot does at `now`.

        None means that the robot is moving too fast for any change of plan to be safe.
        """
        if self._announced and (last := self._announced[-1]).end >= now:
            return self._fitter.fit(Segment(last.end, time, last.key, wish.key, wish.bounce))
        flying = next(iter(self._as_guessed(now)), None)
        pose, velocity = flying.state(now) if flying else (self._stand, self._zero)
        near = flying and flying is self._guessed[0] and abs(flying.end - time) < 0.3 * period
        if flying and near:
            retimed = replace(flying, end=time).taking_over(now, pose, velocity)
            if wish.name != self._guessed_move:
                way = wish.key - flying.key
                reach = _TURNING * (time - now) ** 2 / PEAK_ACCELERATION / (abs(way).max() + 1e-9)
                key = flying.key + min(1, reach) * way
                turned = self._fitter.fit(Segment(now, time, pose, key, self._zero), velocity)
                retimed = turned if self._fitter.passes(turned) else retimed
            if self._fitter.passes(retimed):
                return retimed
        anew = self._fitter.fit(Segment(now, time, pose, wish.key, wish.bounce), velocity)
        return anew if not flying or self._fitter.passes(anew) else flying if near else None

    def _ending(self, last: Segment) -> list[Segment]:
        """Return what to do if no more beats come."""
        if self._beats_danced < _BEATS_THAT_EARN_A_BOW:
            return self._way_to(self._stand, last, SETTLING_TIME)
        held = Segment(last.end, last.end + self._settings.hold, last.key, last.key, self._zero)
        segments = [held] if self._settings.hold else []
        if self._settings.bow and self._bow:
            way = self._way_to(self._bow[0].origin, held, 1.0)
            arrived = [held, *way][-1]
            if abs(arrived.key - self._bow[0].origin).max() < 1e-3:
                start = arrived.end
                bow = (
                    replace(each, start=each.start + start, end=each.end + start)
                    for each in self._bow
                )
                return [*segments, *way, *bow]
        return [*segments, *self._way_to(self._stand, held, SETTLING_TIME)]

    @cached_property
    def _bow(self) -> list[Segment]:
        """The bow from its first key to standing, from time zero."""
        keys = self._stand + self._settings.size * (self._repertoire.bow.keys - self._stand)
        segments = self._way_to(
            keys[0], Segment(-1, 0, self._stand, self._stand, self._zero), SETTLING_TIME
        )
        last = Segment(
            -1, 0, self._stand, segments[-1].key if segments else self._stand, self._zero
        )
        segments = []
        for key in [*keys[1:], self._stand]:
            segments += self._way_to(key, [last, *segments][-1], _BOW_SEGMENT)
        return segments

    def _way_to(self, key: Floats, last: Segment, seconds: float) -> list[Segment]:
        """Return segments to a pose: one, unless the straight way is blocked."""
        segments = [last]
        while len(segments) < 4 and abs(segments[-1].key - key).max() > 1e-3:
            start, origin = segments[-1].end, segments[-1].key
            segments.append(
                self._fitter.fit(Segment(start, start + seconds, origin, key, self._zero))
            )
        return segments[1:]


def _sampled(segments: list[Segment], now: float) -> Trajectory:
    """Sample from `now`, about a TICK apart, with a point on each key pose."""
    times, poses = [np.array([now])], [segments[0].at(np.array([now]))]
    for segment in segments:
        start, still = times[-1][-1], segment.origin is segment.key
        steps = 1 if still else math.ceil((segment.end - start) / TICK)
        times.append(np.linspace(start, segment.end, steps + 1)[1:])
        poses.append(segment.at(times[-1]))
    return Trajectory(np.concatenate(times), np.concatenate(poses))
