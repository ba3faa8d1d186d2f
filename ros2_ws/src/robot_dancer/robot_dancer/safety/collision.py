"""Whether the robot touches itself, with its parts as capsules."""

from itertools import combinations

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel
from robot_dancer.robot import Body


@kernel
def _distance(ends: Floats, first: int, second: int) -> float:
    """Return the distance between two of the segments [capsules, 2, 3]."""
    length1 = length2 = 1e-12
    mutual = along1 = along2 = 0.0
    for axis in range(3):
        step1, step2 = (
            ends[first, 1, axis] - ends[first, 0, axis],
            ends[second, 1, axis] - ends[second, 0, axis],
        )
        apart = ends[first, 0, axis] - ends[second, 0, axis]
        length1, length2, mutual = length1 + step1**2, length2 + step2**2, mutual + step1 * step2
        along1, along2 = along1 + step1 * apart, along2 + step2 * apart
    skew = max(length1 * length2 - mutual**2, 1e-30)
    share1 = min(max((mutual * along2 - along1 * length2) / skew, 0.0), 1.0)
    share2 = min(max((mutual * share1 + along2) / length2, 0.0), 1.0)
    share1 = min(max((mutual * share2 - along1) / length1, 0.0), 1.0)
    square = 0.0
    for axis in range(3):
        point1 = ends[first, 0, axis] + share1 * (ends[first, 1, axis] - ends[first, 0, axis])
        point2 = ends[second, 0, axis] + share2 * (ends[second, 1, axis] - ends[second, 0, axis])
        square += (point1 - point2) ** 2
    return float(np.sqrt(square))


@kernel
def _closest(
    frames: Floats, links: Ints, ends: Floats, radii: Floats, pairs: Ints
) -> tuple[float, int]:
    placed, least, nearest = np.empty_like(ends), np.inf, 0
    for tick in range(len(frames)):
        for capsule in range(len(ends)):
            for end in range(2):
                for axis in range(3):
                    total = frames[tick, links[capsule], axis, 3]
                    for inner in range(3):
                        total += (
                            frames[tick, links[capsule], axis, inner] * ends[capsule, end, inner]
                        )
                    placed[capsule, end, axis] = total
        for pair in range(len(pairs)):
            first, second = pairs[pair, 0], pairs[pair, 1]
            gap = _distance(placed, first, second) - radii[first] - radii[second]
            if gap < least:
                least, nearest = gap, pair
    return least, nearest


class SelfCollision:
    """Watches every two parts of different limbs, but for those that are joined to each other."""

    def __init__(self, body: Body) -> None:
        capsules = [
            (index, shape)
            for index, link in enumerate(body.links)
            for shape in link.colliders
            if shape.kind != "box"
        ]
        self._links = np.array([index for index, _ in capsules])
        self._radii = np.array([shape.size[0] for _, shape in capsules])
        halves = [shape.rotation[:, 2] * sum(shape.size[1:]) / 2 for _, shape in capsules]
        centres = np.array([shape.position for _, shape in capsules])
        self._ends = np.stack([centres - halves, centres + halves], axis=1)
        names = [body.links[index].name for index in self._links]
        pairs = [
            (a, b) for a, b in combinations(range(len(names)), 2) if _can_meet(names[a], names[b])
        ]
        self._pairs = np.array(pairs)
        self._labels = [f"{names[a]} and {names[b]}" for a, b in pairs]

    def clearance(self, frames: Floats) -> tuple[float, str]:
        """Return the least gap over frames [N, links, 3, 4], in metres, and the two parts."""
        gap, pair = _closest(frames, self._links, self._ends, self._radii, self._pairs)
        return gap, self._labels[pair]


def _limb(link: str) -> str:
    if link in ("torso", "head"):
        return "trunk"
    return link[0] + ("leg" if link.endswith(("thigh", "shin")) else "arm")


def _can_meet(first: str, second: str) -> bool:
    joined = first == "torso" and second.endswith(("upper_arm", "thigh"))
    return _limb(first) != _limb(second) and not joined
