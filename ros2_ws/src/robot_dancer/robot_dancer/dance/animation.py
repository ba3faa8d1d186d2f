"""An animation that was made for no beat, as moves: its key poses, one to a beat, made safe."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.signal import find_peaks

from robot_dancer.arrays import Floats
from robot_dancer.dance.partner.retarget import GAZE, STANCE, Retargeter, figure_of_pose
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import TICK

_BEATS_IN_A_BAR, _BEATS_IN_A_MOVE = 4, 8
_QUICKEST_BEAT, _SLOWEST_BEAT = 0.26, 1.0
"""Seconds. Key poses that are closer count as one, and a wider gap takes several beats."""
_LEAST_LOOP = 0.15
"""Radians, over all the joints, of a way out and back that is worth a beat of its own."""
_WORTH_SAYING = np.radians(3)
_WRISTS, _HANDS = ("LWristYaw", "RWristYaw"), ("LHand", "RHand")
_ARM = ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll")
_ARM_AND_HEAD_NAMES = (*(side + joint for side in "LR" for joint in _ARM), "HeadYaw", "HeadPitch")
"""In a figure's order."""


class Curve(NamedTuple):
    """One joint's keys: rising times in seconds, and radians or a hand's opening."""

    times: Floats
    values: Floats


class Animation(NamedTuple):
    """Curves by their joints' names, which may be another robot's."""

    name: str
    curves: Mapping[str, Curve]

    @property
    def span(self) -> tuple[float, float]:
        """The times of its first key and its last."""
        first, last = zip(*(curve.times[[0, -1]] for curve in self.curves.values()), strict=True)
        return min(first), max(last)

    def poses(self, body: Body, times: Floats) -> Floats:
        """Return poses [N, 26]. As with Choregraphe's automatic curves, no key is overshot."""
        poses = np.tile(body.stand, (len(times), 1))
        for joint in self.curves.keys() & set(body.joints):
            keys, values = self.curves[joint]
            held = np.r_[keys[0] - 1, keys, keys[-1] + 1], np.pad(values, 1, "edge")  # at both ends
            poses[:, body.index(joint)] = PchipInterpolator(*held)(times.clip(keys[0], keys[-1]))
        for follower, leader in body.mimics.items():
            poses[:, body.index(follower)] = poses[:, body.index(leader)]
        return poses


class FittedAnimation(NamedTuple):
    """What an animation has become.

    Attributes:
        moves: By name, each move's keys [beats, 18]: a figure, the wrists, and the hands' opening.
        changes: What had to be changed, in words.
    """

    moves: dict[str, Floats]
    changes: list[str]


def _beat_times(animation: Animation, body: Body, tempo: float | None) -> Floats:
    """Put a beat wherever the motion comes to rest or, at a known tempo, as near that as can be."""
    first, last = animation.span
    if last - first < 2 * TICK:
        return np.array([last])
    times = np.linspace(first, last, round((last - first) / TICK) + 1)
    speeds = np.linalg.norm(np.gradient(animation.poses(body, times), axis=0), axis=1)
    if tempo:
        starts = first + np.arange(0, min(60 / tempo, last - first), TICK)
        grids = (np.arange(start, last + TICK / 2, 60 / tempo) for start in starts)
        return min(grids, key=lambda grid: float(np.interp(grid, times, speeds).mean()))
    stillness = np.pad(speeds.max() - speeds + TICK, 1)  # so that both ends can be rests
    found = find_peaks(stillness, distance=_QUICKEST_BEAT / TICK, prominence=0.1 * speeds.max())[0]
    rests = times[found - 1]
    gaps = np.diff(rests)
    period = min(np.median(gaps), _SLOWEST_BEAT) if len(gaps) else 1
    beats = np.append(0, np.maximum(1, (gaps / period).round()).cumsum())
    return np.asarray(np.interp(np.arange(beats[-1] + 1), beats, rests))


def _key_poses(animation: Animation, body: Body, tempo: float | None) -> Floats:
    """Where the motion goes out and comes back within a beat, its far point gets a beat too.

    At a known tempo that is done for all beats or for none, so that the bars stay whole.
    """
    times = _beat_times(animation, body, tempo)
    poses, shares = animation.poses(body, times), np.linspace(0.1, 0.9, 9)
    between = animation.poses(body, (times[:-1, None] + np.diff(times)[:, None] * shares).ravel())
    between = between.reshape(len(times) - 1, len(shares), len(body.joints))
    away = np.minimum(
        *(np.linalg.norm(between - ends[:, None], axis=2) for ends in (poses[:-1], poses[1:]))
    )
    direct = np.linalg.norm(np.diff(poses, axis=0), axis=1)
    loops = away.max(axis=1) > np.maximum(direct, _LEAST_LOOP)
    if tempo:
        loops[:] = 2 * loops.sum() > len(loops)
    looped = np.flatnonzero(loops)
    return np.insert(poses, looped + 1, between[looped, away[looped].argmax(axis=1)], axis=0)


def _changes(animation: Animation, body: Body, wanted: Floats, safe: Floats) -> list[str]:
    changes = []
    if foreign := sorted(animation.curves.keys() - set(body.joints)):
        changes.append(f"NAO has no {', '.join(foreign)!r:.100}, so that is left out")
    if animation.curves.keys() & set(np.array(body.joints)[body.is_leg]):
        changes.append("its legs became a crouch, a sway and a lean on planted feet")
    moved = abs(safe - wanted) > _WORTH_SAYING
    if count := moved[:, STANCE].any(axis=1).sum():
        changes.append(
            f"that stance is smaller on {count} of {len(safe)} beats, to keep its balance"
        )
    if count := moved[:, : GAZE.stop].any(axis=1).sum():
        most = np.degrees(abs(safe - wanted)[:, : GAZE.stop].max(axis=0))
        joints = (
            f"{name} by {most[at]:.0f}°"
            for at, name in enumerate(_ARM_AND_HEAD_NAMES)
            if moved[:, at].any()
        )
        changes.append(
            f"on {count} of {len(safe)} beats it would have collided or gone past a limit, "
            f"so these moved, at most: {', '.join(joints)}"
        )
    return changes


def fit_to_the_beat(animation: Animation, body: Body, tempo: float | None) -> FittedAnimation:
    """Make moves of two bars, and perhaps a last of one.

    Args:
        animation: Of any length.
        body: The robot.
        tempo: The BPM that it was made for, if that is known.
    """
    poses = _key_poses(animation, body, tempo)
    if len(poses) == 1:  # a pose alone is struck, held, and left
        poses = np.array([poses[0], poses[0], body.stand, body.stand])
    poses = np.pad(poses, ((0, -len(poses) % _BEATS_IN_A_BAR), (0, 0)), "edge")
    retargeter, wanted = Retargeter(body), np.array([figure_of_pose(body, each) for each in poses])
    safe = np.array([retargeter.for_a_move(figure) for figure in wanted])
    ends = body.columns(*_WRISTS, *_HANDS)
    inward = np.array([0.01, 0.01, 0, 0])  # a file's whole degrees must stay in range
    rest = poses[:, ends].clip(body.lower[ends] + inward, body.upper[ends] - inward)
    keys = np.column_stack([safe, rest * (1, -1, 1, 1)])
    parts = np.split(keys, range(_BEATS_IN_A_MOVE, len(keys), _BEATS_IN_A_MOVE))
    names = [f"{animation.name} {number}" for number in range(1, len(parts) + 1)]
    moves = dict(zip(names, parts, strict=True)) if len(parts) > 1 else {animation.name: keys}
    return FittedAnimation(moves, _changes(animation, body, wanted, safe))
