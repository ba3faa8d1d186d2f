"""Watch the human dancer, and foresee their pose on a beat that is still to come."""

from collections import deque
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance.move import Step
from robot_dancer.dance.partner.retarget import AT_EASE, figures_of, strides_of
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.landmarks import LANDMARKS, has_arms, landmarks_of
from robot_dancer.skeleton.resampling import seen_positions
from robot_dancer.skeleton.selection import DancerSelector

_CYCLES = np.array([1, 2, 3, 4, 6, 8])
"""The beats after which a dancer may be repeating themself."""
_REMEMBERED_BEATS = 14
"""The longest cycle, a bar to compare with it, and what the camera's delay takes."""
_STEPS = 12
"""Samples in a beat; it divides into halves, thirds and quarters."""
_ABSENCE = 1.0
"""Seconds unseen after which the partner is gone."""
_SHORTEST_STEP = 0.02
"""Seconds between the frames that are kept."""
_WEIGHTS = np.array([1, 1.5, 0.2, 0.6] * 2 + [0.5, 0.5, 2, 6, 4, 6])
"""What an error in each of a figure's angles counts for. An elbow's twist is noisy."""
_MUST_EXPLAIN = 0.8
"""A cycle's misfit must be under this share of what chance would give."""
_ECHO = 4
"""Beats after which steps are copied if they do not repeat: a bar, so they fall alike."""
_LATE_LANDING = 0.4
"""The share of a beat by which a foot may land after it, and still belong to it."""
_FEET_TOGETHER = np.array([0, 0.25, 0])
"""A person's stride when they stand at ease, in lengths of a leg."""
_LIFTED = 0.06
"""In lengths of a leg, so 5 cm: well over a camera's noise, and under any step of a dance."""
_LIFT_SCALE, _STRIDE_SCALE = 0.2, 0.1
"""The robot's metres for a length of the person's leg. Each foot takes half of a stride."""
_MOST_STRIDE = np.array([0.03, 0.02])
"""Metres forward and aside for each foot."""
_NOBODY = (
    "no partner is in view, so it dances its own moves; check that the skeleton covers this time"
)
_NO_NAMES = (
    "no joints are named as shoulder, elbow and wrist, so it dances its own moves; rename them"
)
_NO_ARMS = "the partner's arms cannot be seen, so it dances its own moves; bring them into view"


class MotionCycle(NamedTuple):
    """Figures [N, 14] at `counts` of beats, which repeat every `cycle` beats, or 0 if they do not.

    Counts run from the beat at `time`, shifted so that the dancer's stops fall on whole ones.
    `strides` [N, 3] are as `strides_of` gives them.
    """

    time: float
    period: float
    counts: Floats
    figures: Floats
    cycle: int
    strides: Floats

    def at(self, time: float) -> Floats:
        """Return the figure to expect; without a cycle, the last one seen."""
        count = round(2 * (time - self.time) / self.period) / 2
        if self.cycle:
            count -= self.cycle * np.ceil((count - self.counts[-1]) / self.cycle)
        return np.asarray(self.figures[abs(self.counts - count).argmin()])

    @property
    def is_stepping(self) -> bool:
        """Whether a foot has been lifted in the last cycle."""
        recent = self.counts > self.counts[-1] - max(self.cycle, _ECHO)
        return bool(abs(self.strides[recent, 2]).max() > _LIFTED)

    def step(self, time: float) -> Step | None:
        """Return the step that the dancer is expected to land on the beat at `time`, if any."""
        count, cycle = round((time - self.time) / self.period), self.cycle or _ECHO
        down_by = count + _LATE_LANDING
        down_by -= cycle * max(0, np.ceil((down_by - self.counts[-1]) / cycle))
        strides = self.strides[(self.counts > down_by - 1) & (self.counts <= down_by)]
        if not len(strides):
            return None
        rise = strides[abs(strides[:, 2]).argmax(), 2]
        side = float(np.sign(rise))
        if abs(rise) < _LIFTED or side * strides[-1, 2] > 0.7 * abs(rise):  # low, or still aloft
            return None
        stride = _STRIDE_SCALE * (strides[-1] - _FEET_TOGETHER)[:2]
        forward, aside = side * stride.clip((-_MOST_STRIDE[0], 0), _MOST_STRIDE)
        return Step(int(rise < 0), (forward, aside), lift=_LIFT_SCALE * float(abs(rise)))


def _cycle(figures: Floats) -> int:
    """Return how many beats ago the last few beats were danced most alike."""
    weighted = figures * np.sqrt(_WEIGHTS)
    recent = min(4 * _STEPS, len(figures) // 2)

    def misfit(steps: int) -> float:
        return float(((weighted[-recent:] - weighted[-recent - steps : -steps]) ** 2).mean())

    cycles = _CYCLES[_CYCLES * _STEPS + recent <= len(figures)]
    if recent < 2 * _STEPS:
        return 0
    misfits = np.array([misfit(cycle * _STEPS) for cycle in cycles])
    best = np.argmin(misfits * (1 + 0.03 * cycles))
    # Standing pat costs the misfit at any odd lag, which is twice the variance.
    return (
        int(cycles[best])
        if misfits[best] < _MUST_EXPLAIN * 2 * weighted[-recent:].var(axis=0).mean()
        else 0
    )


def _lateness(counts: Floats, figures: Floats) -> float:
    """Return the share of a beat, within a third, by which the dancer's stops follow the beat."""
    speeds = np.sqrt((np.gradient(figures, axis=0) ** 2) @ _WEIGHTS)
    steps = np.round(counts * _STEPS).astype(int) % _STEPS
    by_step = np.bincount(steps, speeds, _STEPS) / np.bincount(steps, minlength=_STEPS).clip(1)
    shifts = np.arange(-_STEPS // 3, _STEPS // 3 + 1)
    return float(
        shifts[np.argmin(by_step[shifts] * (1 + 0.03 * abs(shifts)) + 1e-6 * abs(shifts))] / _STEPS
    )


def _resampled(values: Floats, at: Floats, counts: Floats, unseen: Floats) -> Floats:
    """Return values [N, columns] at other counts of beats, bridging what is not finite."""
    regular = np.tile(unseen, (len(counts), 1))
    for column, known in enumerate(np.isfinite(values.T)):
        if known.any():
            regular[:, column] = np.interp(counts, at[known], values[known, column])
    return regular


class Partner:
    """Remembers the last few bars of one dancer. It goes by stamps, so sensor delay is harmless.

    Attributes:
        trouble: Why the dancer cannot be copied, whenever they cannot.
        foresight: Seconds past each beat up to which a recorded take is shown beforehand. With
            any, the dancer's very pose on a beat is copied, and none is foreseen from a cycle.
    """

    def __init__(self, delay: float) -> None:
        self._delay, self._selector = delay, DancerSelector()
        self._seen: deque[tuple[float, Floats]] = deque(maxlen=3000)
        self._beats: deque[float] = deque(maxlen=_REMEMBERED_BEATS + 2)
        self._named, self.trouble, self.foresight = True, _NOBODY, 0.0

    def see(self, frame: SkeletonFrame) -> None:
        """Note a skeleton."""
        if not self._selector.accepts(frame):
            return
        named = has_arms(frame.joints)
        self._named = named
        if self._seen and frame.time < self._seen[-1][0] - _ABSENCE:
            self._seen.clear()
        if named and (not self._seen or frame.time > self._seen[-1][0] + _SHORTEST_STEP):
            self._seen.append((frame.time, landmarks_of(frame.joints, seen_positions(frame))))

    def follow(self, beat: Beat) -> None:
        """Note an announced beat."""
        if self._beats and not 0.6 < (beat.time - self._beats[-1]) / beat.period < 1.5:
            self._beats.clear()
        self._beats.append(beat.time)

    def cycle(self, beat: Beat) -> MotionCycle | None:
        """Return what was known of the dancer when the last beat given was decided."""
        now = beat.time if self.foresight else beat.decided_at - self._delay
        latest, earliest = now + self.foresight, beat.time - _REMEMBERED_BEATS * beat.period
        frames = [frame for frame in self._seen if earliest < frame[0] <= latest]
        times = np.array([time for time, _ in frames])
        landmarks = np.array([points for _, points in frames]).reshape(-1, len(LANDMARKS), 3)
        figures = figures_of(landmarks)
        visible = times[np.isfinite(figures[:, [0, 4]]).any(axis=1)]
        if not (abs(visible - now) <= _ABSENCE).any():
            in_view = (abs(times - now) <= _ABSENCE).any()
            self.trouble = _NO_NAMES if not self._named else _NO_ARMS if in_view else _NOBODY
            return None
        beats = [self._beats[0] - 99 * beat.period, *self._beats, beat.time + 99 * beat.period]
        elapsed = np.interp(
            times, beats, [1 - len(self._beats) - 99, *range(1 - len(self._beats), 1), 99]
        )
        counts = (
            np.arange(np.floor(elapsed[0] * _STEPS), np.floor(elapsed[-1] * _STEPS) + 1) / _STEPS
        )
        regular = _resampled(figures, elapsed, counts, AT_EASE)
        strides = _resampled(strides_of(landmarks), elapsed, counts, _FEET_TOGETHER)
        # A camera that is not level makes one foot seem always higher.
        strides[:, 2] -= np.clip(np.median(strides[:, 2]), -_LIFTED / 2, _LIFTED / 2)
        cycle = _cycle(regular) if len(counts) > _STEPS else 0
        shift = _lateness(counts, regular) if cycle else 0.0
        cycle = 0 if self.foresight else cycle
        return MotionCycle(beat.time, beat.period, counts - shift, regular, cycle, strides)
