"""The robot's links and joints, as the URDF gives them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from robot_dancer.arrays import Floats, Ints


@dataclass(frozen=True)
class Shape:
    """A box (x, y, z), cylinder (radius, length along z) or sphere (radius), in metres."""

    kind: str
    size: tuple[float, ...]
    position: Floats
    rotation: Floats
    colour: tuple[float, ...]


@dataclass(frozen=True)
class Link:
    """A rigid part. `inertia` is the diagonal [3], in kg m^2 about `centre`."""

    name: str
    mass: float
    centre: Floats
    inertia: Floats
    visuals: tuple[Shape, ...]
    colliders: tuple[Shape, ...]


@dataclass(frozen=True)
class Body:
    """Link 0 is the torso. Joint j, in the order of JOINTS, carries link j + 1.

    Attributes:
        parents: The link [26] from which each joint hangs.
        offsets: Each joint's place [26, 3] in that link, in metres.
        axes: Unit vectors [26, 3].
        lower: Range [26], in radians, with `upper`.
        speeds: Top speeds [26], in rad/s.
        efforts: Top torques [26], in N m.
    """

    links: tuple[Link, ...]
    parents: Ints
    offsets: Floats
    axes: Floats
    lower: Floats
    upper: Floats
    speeds: Floats
    efforts: Floats

    @cached_property
    def masses(self) -> Floats:
        """Each link's mass [27], in kg."""
        return np.array([link.mass for link in self.links])

    @cached_property
    def centres(self) -> Floats:
        """Each link's centre of mass [27, 3] in its own frame."""
        return np.array([link.centre for link in self.links])
