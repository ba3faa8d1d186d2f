"""Hear a vibrato as one note, over a whole file.

Past about ±70 cents, or on a note that is out of tune, the network names each swing by the key that
it reaches, just as it names a trill. The spectrum tells the two apart: a trill's partials stay on
the scale, and a vibrato's glide between its steps.
"""

import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.note_spectra import BINS, STEPS, amplitudes
from robot_dancer.audio.scale import KEYS
from robot_dancer.pitch.events import Flags
from robot_dancer.viterbi import viterbi

LONGEST_SWING = 7
"""Frames of 25 ms for which a vibrato of 4 Hz or more may stay on a neighbouring key."""
GLIDING = 0.42
"""The share off the scale above which a swing is no played note. An even glide has two thirds."""
LAG = 2
"""Frames by which the middle of the short window lies in the past."""

_OVERTONES = (0, 12, 19, 24, 31, 36)
"""Semitones up to those that lie on the scale."""
_LONGEST_PERIOD, _USUAL_PERIOD = 12, 7
"""Frames."""
_LEAST_SWINGS = 2
_WAVERING = (0.33, 0.3)
"""The least mean and range of the share off the scale, over one period."""
_TOUCHING = 2
"""Frames for which a glide may be on no key at all."""
_STEP_COST = 1.5
"""Squared semitones, summed over frames, that a change of note must save."""


def _at_overtones(offsets: tuple[int, ...]) -> Floats:
    """Return [BINS, keys], which sums these bins about each of a key's overtones."""
    centres = 1 + STEPS * (np.arange(len(KEYS))[:, None] + _OVERTONES)
    bins = (centres[..., None] + offsets).reshape(len(KEYS), -1)
    return np.asarray((np.arange(BINS)[:, None, None] == bins).any(axis=2), np.float32)


_BESIDE, _ABOUT = _at_overtones((-1, 1)), _at_overtones((-1, 0, 1))


def off_scale(views: Floats) -> Floats:
    """Return [frames, keys]: the share of each key's overtones that lies between semitones."""
    peaks = amplitudes(views[:, 1])
    return np.asarray(peaks @ _BESIDE / (peaks @ _ABOUT + np.float32(1e-6)))


class _Run(NamedTuple):
    start: int
    end: int
    key: int

    @property
    def is_brief(self) -> bool:
        return self.end - self.start <= LONGEST_SWING


def _runs(sounding: Flags) -> list[_Run]:
    edges = np.diff(np.pad(sounding, ((1, 1), (0, 0))).T, axis=1)
    keys, frames = np.nonzero(edges)
    return sorted(map(_Run, frames[::2].tolist(), frames[1::2].tolist(), keys[::2].tolist()))


def _swings_back(run: _Run, sounding: Flags) -> bool:
    """Tell whether a run comes from the keys on one side, and goes back to the same side."""
    before = sounding[max(0, run.start - _TOUCHING - 1) : run.start + 1]
    after = sounding[run.end - 1 : run.end + _TOUCHING + 1]
    sides = slice(max(0, run.key - 2), run.key), slice(run.key + 1, run.key + 3)
    return any(before[:, side].any() and after[:, side].any() for side in sides)


def _chains(swings: list[_Run]) -> list[list[_Run]]:
    """Group the swings that follow each other closely, in time and in pitch."""
    chains, going = list[list[_Run]](), list[list[_Run]]()
    for swing in swings:
        going = [each for each in going if swing.start - each[-1].start <= _LONGEST_PERIOD]
        near = [each for each in going if abs(swing.key - each[-1].key) <= 2]
        if near:
            min(near, key=lambda each: abs(swing.key - each[-1].key)).append(swing)
        else:
            going.append([swing])
            chains.append(going[-1])
    return [each for each in chains if len(each) >= _LEAST_SWINGS]


def _glides(runs: Iterable[_Run], gliding: Floats) -> bool:
    shares = np.concatenate([gliding[start:end, key] for start, end, key in runs])
    return bool(shares.mean(dtype=float) > GLIDING)


def _touching(run: _Run, by_key: dict[int, list[_Run]], steps: Iterable[int]) -> Iterator[_Run]:
    for step in steps:
        runs = by_key.get(run.key + step, [])
        first = bisect.bisect_left(runs, run.start - _TOUCHING, key=lambda each: each.end)
        last = bisect.bisect_right(runs, run.end + _TOUCHING, key=lambda each: each.start)
        yield from runs[first:last]


def _members(chain: list[_Run], by_key: dict[int, list[_Run]], gliding: Floats) -> set[_Run]:
    """Return the swings, the runs that they touch, and the half swings at either end of those.

    A note that is held still, a whole tone away, is another instrument's.
    """
    members = set(chain)
    for swing in chain:
        members.update(_touching(swing, by_key, (-1, 1)))
        far = _touching(swing, by_key, (-2, 2))
        members.update(run for run in far if run.is_brief or _glides([run], gliding))
    ends = (each for run in members for each in _touching(run, by_key, (-1, 1)))
    return members | {run for run in ends if run.is_brief and _glides([run], gliding)}


def _centre_line(members: set[_Run]) -> tuple[Ints, Ints]:
    """Return the frames that the runs cover, and for each the key about which they swing."""
    first = min(run.start for run in members)
    sums, counts = np.zeros((2, max(run.end for run in members) - first))
    for start, end, key in members:
        sums[start - first : end - first] += key
        counts[start - first : end - first] += 1
    heard = np.flatnonzero(counts)
    keys = np.arange(min(run.key for run in members), max(run.key for run in members) + 1)
    frames, path = [], []
    # A short gap beside a swing is a glide. One between two long runs is a breath.
    edges = [at - first for run in members if run.is_brief for at in (run.start, run.end - 1)]
    beside = np.isin(heard, edges)
    breaks = np.diff(heard) > 1 + _TOUCHING * (beside[1:] | beside[:-1])
    for part in np.split(heard, 1 + np.flatnonzero(breaks)):
        whole = np.arange(part[0], part[-1] + 1)
        pitch = np.interp(whole, part, sums[part] / counts[part])
        period = min(_USUAL_PERIOD, len(pitch))
        means = np.convolve(pitch, np.full(period, 1 / period), "valid")
        centre = np.pad(means, (period // 2, (period - 1) // 2), "edge")
        steps = _STEP_COST * (np.eye(len(keys)) - 1)
        frames.append(first + whole)
        path.append(keys[viterbi(-((centre[:, None] - keys) ** 2), steps, np.zeros(len(keys)))[0]])
    return np.concatenate(frames), np.concatenate(path)


def _wavers(shares: Floats) -> bool:
    """Tell whether a pitch moves on and off the scale, which one that is merely flat does not."""
    return len(shares) > 0 and bool(shares.mean() > _WAVERING[0] and np.ptp(shares) > _WAVERING[1])


def steady(sounding: Flags, onsets: Flags, gliding: Floats) -> None:
    """Put each vibrato on its centre's key, and drop the onsets of its swings, in place.

    Args:
        sounding: [frames, keys]
        onsets: [frames, keys]
        gliding: [frames, keys], from `off_scale`, and describing the same moments.
    """
    by_key, swings = defaultdict[int, list[_Run]](list), []
    for run in _runs(sounding):
        by_key[run.key].append(run)
        if run.is_brief and _swings_back(run, sounding):
            swings.append(run)
    lines = []
    for chain in _chains(swings):
        members = _members(chain, by_key, gliding)
        if _glides(chain, gliding) or _glides(members, gliding):
            lines.append(_centre_line(members))
            for start, end, key in members:
                sounding[start:end, key] = False
    for frames, keys in lines:
        sounding[frames, keys], onsets[frames, keys] = True, False
    for frame, key in np.argwhere(onsets & sounding).tolist():  # a narrower one keeps its key
        before, after = (
            gliding[max(0, first) : max(1, first + _USUAL_PERIOD), key].astype(float)
            for first in (frame - _USUAL_PERIOD, frame + LAG)
        )
        onsets[frame, key] = not (_wavers(before) and _wavers(after))
