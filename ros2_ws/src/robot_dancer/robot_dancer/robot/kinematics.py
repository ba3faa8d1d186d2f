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
def _frames(
    poses: Floats, parents: Ints, offsets: Floats, axes: Floats, left: int, right: int
) -> Floats:
    links = poses.shape[1] + 1
    frames, local = np.empty((len(poses), links, 3, 4)), np.zeros((links, 3, 4))
    for axis in range(3):
        local[0, axis, axis] = 1.0
    for tick in range(len(poses)):
        for joint in range(links - 1):
            parent, child = parents[joint], joint + 1
            x, y, z = axes[joint, 0], axes[joint, 1], axes[joint, 2]
            sine, cosine = np.sin(poses[tick, joint]), np.cos(poses[tick, joint])
            for row in range(3):  # Rodrigues' formula
                a, b, c = local[parent, row, 0], local[parent, row, 1], local[parent, row, 2]
                along = (a * x + b * y + c * z) * (1 - cosine)
                local[child, row, 0] = a * cosine + (b * z - c * y) * sine + along * x
                local[child, row, 1] = b * cosine + (c * x - a * z) * sine + along * y
                local[child, row, 2] = c * cosine + (a * y - b * x) * sine + along * z
                moved = a * offsets[joint, 0] + b * offsets[joint, 1] + c * offsets[joint, 2]
                local[child, row, 3] = local[parent, row, 3] + moved
        for row in range(3):
            a, b, c = local[left, 0, row], local[left, 1, row], local[left, 2, row]
            for link in range(links):
                for column in range(4):
                    frames[tick, link, row, column] = (
                        a * local[link, 0, column]
                        + b * local[link, 1, column]
                        + c * local[link, 2, column]
                    )
            middle = (frames[tick, left, row, 3] + frames[tick, right, row, 3]) / 2
            for link in range(links):
                frames[tick, link, row, 3] += ANKLE_HEIGHT * (row == 2) - middle
    return frames


def link_frames(body: Body, poses: Floats) -> Floats:
    """Return [..., 27, 3, 4], rotation then position, for poses [..., 26].

    The axes are the left foot's, and the origin is an ankle's height under the ankles' middle.
    """
    rows = np.array(poses, np.float64, order="C").reshape(-1, len(body.joints))
    frames = _frames(rows, body.parents, body.offsets, body.axes, *body.feet)
    return frames.reshape(*np.shape(poses)[:-1], *frames.shape[1:])


@kernel
def _mass_points(frames: Floats, centres: Floats) -> Floats:
    points = np.empty((len(frames), len(centres), 3))
    for tick in range(len(frames)):
        for link in range(len(centres)):
            for axis in range(3):
                points[tick, link, axis] = frames[tick, link, axis, 3]
                for inner in range(3):
                    points[tick, link, axis] += (
                        frames[tick, link, axis, inner] * centres[link, inner]
                    )
    return points


def mass_points(frames: Floats, centres: Floats) -> Floats:
    """Return where each link's centre of mass [..., 27, 3] is, in the frames' coordinates."""
    rows = np.ascontiguousarray(frames).reshape(-1, *frames.shape[-3:])
    return _mass_points(rows, centres).reshape(frames.shape[:-1])


def centre_of_mass(body: Body, frames: Floats) -> Floats:
    """Return the whole robot's centre of mass [3]."""
    return np.asarray(body.masses @ mass_points(frames, body.centres) / body.masses.sum())
