"""Draw spheres, boxes and cylinders by casting rays.

MuJoCo's own renderer needs OpenGL, which a machine with no screen usually lacks.
"""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import vector_kernel

KINDS = ("sphere", "box", "cylinder")

_FAR = 1e9


class Solids(NamedTuple):
    """Each solid's index in KINDS [N], half sizes [N, 3], frame [N, 3, 4] and colour [N, 3]."""

    kinds: Ints
    halves: Floats
    frames: Floats
    colours: Floats


class Camera(NamedTuple):
    """Rows of `axes` point right, down and ahead. `focal` is in pixels."""

    position: Floats
    axes: Floats
    focal: float
    width: int
    height: int

    @classmethod
    def looking(
        cls, position: Floats, target: Floats, span: float, width: int, height: int
    ) -> "Camera":
        """Return an upright camera whose picture is `span` metres high at the target."""
        ahead = (target - position) / np.linalg.norm(target - position)
        right = np.cross(ahead, (0, 0, 1))
        right = right / np.linalg.norm(right)
        focal = height * float(np.linalg.norm(target - position)) / span
        return cls(position, np.array([right, np.cross(ahead, right), ahead]), focal, width, height)

    def project(self, points: Floats) -> Floats:
        """Return (column, row, depth) for points [..., 3]."""
        seen = (points - self.position) @ self.axes.T
        pixels = seen[..., :2] * self.focal / seen[..., 2:] + (self.width / 2, self.height / 2)
        return np.concatenate([pixels, seen[..., 2:]], axis=-1)


@vector_kernel
def _cast(
    kind: int, half: Floats, origin: Floats, turn: Floats, light: Floats, box: Ints, number: int,
    depth: Floats, owner: Ints, lit: Floats,
) -> None:  # fmt: skip
    """Draw one solid. In its own frame, the ray of a pixel is turn @ (column, row, 1)."""
    ox, oy, oz = origin
    round_z = 1.0 if kind == 0 else 0.0
    for row in range(box[1], box[3]):
        for column in range(box[0], box[2]):
            dx = turn[0, 0] * column + turn[0, 1] * row + turn[0, 2]
            dy = turn[1, 0] * column + turn[1, 1] * row + turn[1, 2]
            dz = turn[2, 0] * column + turn[2, 1] * row + turn[2, 2]
            enter, leave, nx, ny, nz = -_FAR, _FAR, 0.0, 0.0, 0.0
            if kind != 1:
                a = dx * dx + dy * dy + round_z * dz * dz
                b = ox * dx + oy * dy + round_z * oz * dz
                square = b * b - a * (ox * ox + oy * oy + round_z * oz * oz - half[0] ** 2)
                if square <= 0:
                    continue
                enter, leave = (-b - np.sqrt(square)) / a, (-b + np.sqrt(square)) / a
                nx, ny = (ox + enter * dx) / half[0], (oy + enter * dy) / half[0]
                nz = round_z * (oz + enter * dz) / half[0]
            for axis in range((3, 0, 2)[kind], 3):  # the flat faces, in pairs
                along = (dx, dy, dz)[axis] + 1e-12
                middle, reach = -origin[axis] / along, half[axis] / abs(along)
                leave = min(leave, middle + reach)
                if middle - reach > enter:
                    enter, sign = middle - reach, -np.sign(along)
                    nx, ny, nz = sign * (axis == 0), sign * (axis == 1), sign * (axis == 2)
            if enter < leave and enter < depth[row, column]:
                depth[row, column], owner[row, column] = enter, number
                facing = -(nx * dx + ny * dy + nz * dz) / np.sqrt(dx * dx + dy * dy + dz * dz)
                sunlit = max(0.0, nx * light[0] + ny * light[1] + nz * light[2])
                lit[row, column] = 0.3 + 0.3 * facing + 0.46 * sunlit


def cast(solids: Solids, camera: Camera, light: Floats) -> tuple[Ints, Floats]:
    """Return which solid each pixel shows, or -1, and how brightly it is lit."""
    shape = (camera.height, camera.width)
    depth, lit = np.full(shape, _FAR, np.float32), np.zeros(shape, np.float32)
    owner, rotations, centres = (
        np.full(shape, -1, np.int16),
        solids.frames[:, :, :3],
        solids.frames[:, :, 3],
    )
    signs = 2.0 * np.array(list(np.ndindex(2, 2, 2))) - 1
    corners = camera.project(
        (signs * solids.halves[:, None]) @ rotations.transpose(0, 2, 1) + centres[:, None]
    )
    edges = np.concatenate([corners[..., :2].min(axis=1), corners[..., :2].max(axis=1) + 2], axis=1)
    boxes = edges.clip(0, shape[::-1] * 2).astype(np.int64)
    to_ray = np.array([[1, 0, -camera.width / 2], [0, 1, -camera.height / 2], [0, 0, camera.focal]])
    turns = rotations.transpose(0, 2, 1) @ (camera.axes.T @ to_ray / camera.focal)
    origins, lights = ((camera.position - centres)[:, None] @ rotations)[:, 0], light @ rotations
    for n, (kind, half) in enumerate(zip(solids.kinds.tolist(), solids.halves, strict=True)):
        _cast(kind, half, origins[n], turns[n], lights[n], boxes[n], n, depth, owner, lit)
    return owner, lit
