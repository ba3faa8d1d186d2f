"""Where each link is, for a robot that stands on its feet."""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel
from robot_dancer.robot.body import Body

ANKLE_HEIGHT = 0.04511
"""Metres from the sole to the ankle."""


@kernel
def turn(axis: Floats, angle: float) -> Floats:
    """Return the rotation [3, 3] about a unit axis."""
    sine, cosine = np.sin(angle), np.cos(angle)
    rotation = np.empty((3, 3))
    for row in range(3):
        for column in range(3):
            rotation[row, column] = (1 - cosine) * axis[row] * axis[column]
        rotation[row, row] += cosine
        rotation[row, (row + 1) % 3] -= sine * axis[(row + 2) % 3]
        rotation[row, (row + 2) % 3] += sine * axis[(row + 1) % 3]
    return rotation


@kernel
def place(frame: Floats, point: Floats, axis: int) -> float:
    """Return one coordinate of a point given in a frame [3, 4]."""
    turned = frame[axis, 0] * point[0] + frame[axis, 1] * point[1] + frame[axis, 2] * point[2]
    return float(turned + frame[axis, 3])


@kernel
def _frames(
    pose: Floats, parents: Ints, offsets: Floats, axes: Floats, left: int, right: int
) -> Floats:
    local = np.zeros((len(pose) + 1, 3, 4))
    for axis in range(3):
        local[0, axis, axis] = 1.0
    for joint in range(len(pose)):
        parent, rotation = local[parents[joint]], turn(axes[joint], pose[joint])
        for row in range(3):
            local[joint + 1, row, 3] = place(parent, offsets[joint], row)
            for column in range(3):
                for inner in range(3):
                    local[joint + 1, row, column] += parent[row, inner] * rotation[inner, column]
    frames = np.zeros_like(local)
    for link in range(len(local)):
        for inner in range(3):
            local_origin = (local[left, inner, 3] + local[right, inner, 3]) / 2
            for row in range(3):
                frames[link, row, 3] -= local[left, inner, row] * local_origin
                for column in range(4):
                    frames[link, row, column] += (
                        local[left, inner, row] * local[link, inner, column]
                    )
        frames[link, 2, 3] += ANKLE_HEIGHT
    return frames


def link_frames(body: Body, pose: Floats) -> Floats:
    """Return [27, 3, 4], rotation then position, from the floor midway between the ankles."""
    return _frames(np.array(pose, np.float64), body.parents, body.offsets, body.axes, *body.feet)


@kernel
def mass_points(frames: Floats, centres: Floats) -> Floats:
    """Return where each link's centre of mass [27, 3] is, in the same coordinates as the frames."""
    points = np.empty_like(centres)
    for link in range(len(centres)):
        for axis in range(3):
            points[link, axis] = place(frames[link], centres[link], axis)
    return points


def centre_of_mass(body: Body, frames: Floats) -> Floats:
    """Return the whole robot's centre of mass [3]."""
    return np.asarray(body.masses @ mass_points(frames, body.centres) / body.masses.sum())
