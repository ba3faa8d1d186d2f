"""The performer that turns beats and chords into trajectories."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance.body import Body
from robot_dancer.dance.joints import STAND
from robot_dancer.dance.move import Move, Repertoire
from robot_dancer.dance.stroke import Stroke
from robot_dancer.dance.stroke_fitter import StrokeFitter
from robot_dancer.dance.trajectory import TICK, Trajectory
from robot_dancer.harmony import Chord
from robot_dancer.harmony.memory import ChordMemory
from robot_dancer.settings import ChoreographerSettings

SETTLING_TIME = 1.5

_LEAST_NOTICE = 0.08
_HALF_TIME_BELOW = 0.55
_AT_REST = np.zeros_like(STAND)


class Choreographer:
    """Plans anew at each announced beat.

    A stroke lasts a whole beat, but a beat is announced only a moment ahead. So each plan
    lands the announced beat, goes on to a guess at the next, and then settles and stands.
    The next announcement retimes the guess in mid-flight; if none comes, the robot stops safely.
    """

    def __init__(self, body: Body, repertoire: Repertoire, settings: ChoreographerSettings) -> None:
        self._repertoire, self._settings = repertoire, settings
        self._fitter = StrokeFitter(body, settings.speed_share)
        self._chords = ChordMemory()
        self._announced: deque[Stroke] = deque()
        self._guessed: list[Stroke] = []
        self._planned_at = -math.inf
        self._keys_landed = 0

    def hear(self, chord: Chord) -> None:
        """Note a chord, which picks the move of strokes not yet begun."""
        self._chords.add(chord)

    def process(self, beat: Beat) -> Trajectory:
        """Return the plan from a moment after the beat was decided."""
        now = beat.decided_at + self._settings.reaction
        if now < self._planned_at:
            self._announced.clear()
            self._guessed = []
        self._planned_at = now
        move = self._repertoire.for_harmony(self._chords.expected(beat.time, beat.decided_at))
        stride = beat.period * (2 if self._too_fast(move, beat.period) else 1)
        last_key = self._announced[-1].end if self._announced else -math.inf
        earliest = max(now + _LEAST_NOTICE, last_key + stride - beat.period * 0.55)
        beats_skipped = max(0, math.ceil((earliest - beat.time) / beat.period))
        first = self._stroke_to(beat.time + beats_skipped * beat.period, now, move, beat.period)
        while self._announced and self._announced[0].end <= now and len(self._announced) > 1:
            self._announced.popleft()
        plan = [stroke for stroke in self._announced if stroke.end > now]
        second = self._fitter.fit(self._wish(first.end, first.end + stride, first.key, move, 1))
        ending = [second, *self._settle(second)]
        if beats_skipped and beat.time >= now + _LEAST_NOTICE:
            self._guessed = [first, *ending]
        else:
            self._announced.append(first)
            self._guessed = ending
            self._keys_landed += 1
        return _sampled([*plan, first, *ending], now)

    def _too_fast(self, move: Move, period: float) -> bool:
        travel = self._settings.size * (move.keys - np.roll(move.keys, 1, axis=0))
        return bool(self._fitter.speed_allows(travel, period).min() < _HALF_TIME_BELOW)

    def _wish(self, start: float, end: float, origin: Floats, move: Move, ahead: int = 0) -> Stroke:
        key = move.keys[(self._keys_landed + ahead) % len(move.keys)]
        size = self._settings.size
        return Stroke(start, end, origin, STAND + size * (key - STAND), size * move.bounce)

    def _stroke_to(self, time: float, now: float, move: Move, period: float) -> Stroke:
        """Return the stroke that ends at `time`, joined to whatever the robot does at `now`."""
        if self._announced and (last := self._announced[-1]).end >= now:
            return self._fitter.fit(self._wish(last.end, time, last.key, move))
        flying = next((stroke for stroke in self._guessed if stroke.end > now), None)
        pose, velocity = flying.state(now) if flying else (STAND, _AT_REST)
        if flying and flying is self._guessed[0] and abs(flying.end - time) < 0.3 * period:
            retimed = replace(flying, end=time).taking_over(now, pose, velocity)
            if self._fitter.passes(retimed):
                return retimed
        return self._fitter.fit(self._wish(now, time, pose, move), velocity)

    def _settle(self, last: Stroke) -> list[Stroke]:
        """Return strokes back to STAND: one, unless the straight way is blocked."""
        strokes = [last]
        while len(strokes) < 4 and abs(strokes[-1].key - STAND).max() > 1e-9:
            start, origin = strokes[-1].end, strokes[-1].key
            wish = Stroke(start, start + SETTLING_TIME, origin, STAND, _AT_REST)
            strokes.append(self._fitter.fit(wish))
        return strokes[1:]


def _sampled(strokes: list[Stroke], now: float) -> Trajectory:
    """Sample from `now`, about a TICK apart, with a point on each key pose."""
    times, poses = [np.array([now])], [strokes[0].at(np.array([now]))]
    for stroke in strokes:
        start = times[-1][-1]
        times.append(np.linspace(start, stroke.end, math.ceil((stroke.end - start) / TICK) + 1)[1:])
        poses.append(stroke.at(times[-1]))
    return Trajectory(np.concatenate(times), np.concatenate(poses))
