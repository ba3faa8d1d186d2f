"""Find a body's limbs by the shape of its skeleton, where their names say nothing."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats

_STRETCH = 0.25
"""Of a bone's length. One that varies by more joins a marker or an IK target, not a limb."""
_LEVEL, _BELOW_THE_HIPS, _SIDEWAYS_COST = 0.2, 0.4, 4.0
"""A guessed bone of less than this slope, under this share of the height, costs this much more."""
_RIGIDITY_WEIGHTS = (10.0, 2.0, 100.0)
"""Metres of length that a metre of stretch costs, in each try at guessing the bones."""
_BEND_WEIGHT = 4.0
"""What a kink inside a supposed bone costs, for each metre that it takes off the bone's length."""
_TIP_COST = 0.08
"""Metres. Other things being equal, a limb's last joint is a toe or a finger."""
_ARM_OVER_LEG = (0.7, 0.62)
"""An upper arm's and a forearm's usual lengths, as shares of a thigh's."""
_MOST_JOINTS_IN_A_LIMB = 24


class Rig(NamedTuple):
    """Each joint's parent, or -1, and the positions [joints, 3] when no joint is turned."""

    parents: Sequence[int]
    rest: Floats


class Limbs(NamedTuple):
    """Joints from the trunk outward. Which of a pair is the left is still open.

    Attributes:
        arms: Two of (shoulder, elbow, wrist, tip).
        legs: Two of (hip, knee, ankle, tip), on the same sides as the arms.
        head: A joint of the head, or -1.
    """

    arms: list[list[int]]
    legs: list[list[int]]
    head: int


class _Tree:
    """Joints and the bones between them, with no root."""

    def __init__(self, positions: Floats, bones: list[tuple[int, int]]) -> None:
        self._positions = positions
        self._neighbours: list[list[tuple[int, float]]] = [[] for _ in range(positions.shape[1])]
        for one, other in bones:
            length = self.distance(one, other)
            self._neighbours[one].append((other, length))
            self._neighbours[other].append((one, length))

    def distance(self, one: int, other: int) -> float:
        """The mean distance between two joints, in a straight line."""
        return float(
            np.linalg.norm(self._positions[:, one] - self._positions[:, other], axis=1).mean()
        )

    def paths_from(self, starts: Sequence[int]) -> dict[int, tuple[float, list[int]]]:
        """Return each joint's way from the nearest start, with its length."""
        paths, waiting = {start: (0.0, [start]) for start in starts}, list(starts)
        while waiting:
            length, path = paths[joint := waiting.pop()]
            for other, bone in self._neighbours[joint]:
                if other not in paths:
                    paths[other] = length + bone, [*path, other]
                    waiting.append(other)
        return paths

    def longest_from(self, starts: Sequence[int]) -> tuple[float, list[int]]:
        return max(self.paths_from(starts).values())


def _rig_bones(positions: Floats, parents: Sequence[int]) -> list[tuple[int, int]]:
    bones = []
    for joint, parent in enumerate(parents):
        lengths = np.linalg.norm(positions[:, joint] - positions[:, parent], axis=1)
        # A root with one child is often a marker on the floor.
        marker = parent >= 0 and parents[parent] < 0 and list(parents).count(parent) == 1
        if parent >= 0 and not marker and np.ptp(lengths) <= _STRETCH * lengths.mean() + 1e-6:
            bones.append((joint, parent))
    return bones


def _guessed_bones(positions: Floats) -> Iterator[list[tuple[int, int]]]:
    """Yield trees that join the joints by distances that are short and do not change."""
    from scipy.sparse.csgraph import minimum_spanning_tree

    spans = (
        np.linalg.norm(positions - joint[:, None], axis=2) for joint in positions.swapaxes(0, 1)
    )
    lengths, stretches = np.array([(s.mean(axis=0), s.std(axis=0)) for s in spans]).swapaxes(0, 1)
    heights = positions[:, :, 1].mean(axis=0)
    # Two knees may be nearer to each other than to their hips, but no bone joins them.
    level = abs(heights - heights[:, None]) < _LEVEL * lengths
    low = np.maximum.outer(heights, heights) < heights.min() + _BELOW_THE_HIPS * np.ptp(heights)
    for weight in _RIGIDITY_WEIGHTS:
        costs = lengths * np.where(level & low, _SIDEWAYS_COST, 1) + weight * stretches + 1e-6
        yield list(zip(*minimum_spanning_tree(costs).nonzero(), strict=True))


def _two_bones(tree: _Tree, chain: list[int], wanted: Sequence[float] = ()) -> list[int] | None:
    """Pick a limb's three joints: two straight bones of the wanted lengths, or else the longest."""
    if not 3 <= len(chain) <= _MOST_JOINTS_IN_A_LIMB:
        return None
    along = np.cumsum([0, *map(tree.distance, chain, chain[1:])])
    spans = {
        (i, j): tree.distance(chain[i], chain[j]) for i, j in combinations(range(len(chain)), 2)
    }

    def cost(picked: tuple[int, ...]) -> float:
        bones = np.array([spans[picked[0], picked[1]], spans[picked[1], picked[2]]])
        kinks = along[picked[2]] - along[picked[0]] - bones.sum()
        misfit = abs(bones - wanted).sum() if wanted else bones.max() - 2 * bones.min()
        return float(misfit + _BEND_WEIGHT * kinks + _TIP_COST * (picked[2] == len(chain) - 1))

    return [*(chain[n] for n in min(combinations(range(len(chain)), 3), key=cost)), chain[-1]]


def _forks(tree: _Tree, count: int) -> tuple[list[list[list[int]]], list[int]] | None:
    """Return the two pairs of longest chains, each from where it forks, and all their joints."""
    start = max(range(0, count, 1 + count // 16), key=lambda joint: len(tree.paths_from([joint])))
    tips = [tree.longest_from([start])[1][-1]]
    body = list(tips)
    for _ in range(3):
        path = tree.longest_from(body)[1]
        tips.append(path[-1])
        body += path[1:]
    ways = {tip: tree.paths_from([tip]) for tip in tips}
    for partner in tips[1:] if len(ways) == 4 else ():
        pairs = [(tips[0], partner), tuple(tip for tip in tips[1:] if tip != partner)]
        spans = [ways[one][other][1] for one, other in pairs]
        if not set(spans[0]) & set(spans[1]):
            chains = []
            for span, far in zip(spans, spans[::-1], strict=True):
                fork = span.index(tree.paths_from(span)[far[0]][1][0])
                chains.append([span[fork::-1], span[fork:]])
            return chains, body
    return None


def find_limbs(positions: Floats, parents: Sequence[int] | None) -> Limbs | None:
    """Find two arms and two legs in positions [frames, joints, 3], none of them unseen.

    The limbs are the skeleton's four longest branches. The arms are the pair that is shorter and
    has a head beside it. Without `parents`, the bones are guessed as well, and y must be up.
    """
    tries = [_rig_bones(positions, parents)] if parents else _guessed_bones(positions)
    found = (_limbs_of(positions, bones, guessed=not parents) for bones in tries)
    return next(filter(None, found), None)


def _limbs_of(positions: Floats, bones: list[tuple[int, int]], *, guessed: bool) -> Limbs | None:
    tree = _Tree(positions, bones)
    if not (found := _forks(tree, positions.shape[1])):
        return None
    pairs, body = found
    others = tree.paths_from(body)

    def beside(pair: list[list[int]]) -> tuple[float, list[int]]:
        return max(way for way in others.values() if way[1][0] == pair[0][0])

    def likeness_to_legs(pair: list[list[int]]) -> float:
        if guessed:
            return -float(positions[:, pair[0][0], 1].mean())
        return sum(sum(map(tree.distance, c, c[1:])) for c in pair) / 2 - beside(pair)[0]

    skip = int(not guessed)  # a rig forks in the trunk; guessed bones may fork at a shoulder
    arm_chains, leg_chains = sorted(pairs, key=likeness_to_legs)
    legs = [limb for chain in leg_chains if (limb := _two_bones(tree, chain[skip:]))]
    thigh = tree.distance(*legs[0][:2]) if legs else 0.0
    wanted = [share * thigh for share in _ARM_OVER_LEG]
    arms = [limb for chain in arm_chains if (limb := _two_bones(tree, chain[skip:], wanted))]
    distinct = len({joint for limb in arms + legs for joint in limb[:3]}) == 12
    if not distinct or not all(_are_twins(tree, *pair) for pair in (arms, legs)):
        return None
    if tree.distance(*arms[0][:2]) > thigh:
        return None
    across = [positions[:, one[0]] - positions[:, other[0]] for one, other in (arms, legs)]
    neck = beside(arm_chains)[1][1:]
    # The skull's base is about half a thigh above the shoulders.
    heights = [sum(tree.distance(joint, arm[0]) for arm in arms) / 2 for joint in neck]
    head = neck[int(np.argmin(abs(np.array(heights) - 0.6 * thigh)))] if neck else -1
    return Limbs(arms, legs if np.sum(across[0] * across[1]) > 0 else legs[::-1], head)


def _are_twins(tree: _Tree, one: list[int], other: list[int]) -> bool:
    """Tell whether two limbs' four bones are about as long as each other, as a person's are."""
    bones = np.array([list(map(tree.distance, limb[:2], limb[1:3])) for limb in (one, other)])
    return bool(np.allclose(bones[0], bones[1], rtol=0.2) and bones.min() > 0.5 * bones.max())
