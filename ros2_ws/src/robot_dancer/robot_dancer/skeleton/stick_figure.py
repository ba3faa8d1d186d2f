"""A dancer as balls and sticks, standing beside the robot at about its size."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.skeleton.frame import SkeletonFrame
from robot_dancer.skeleton.landmarks import BONES, HEAD, NOSE, has_arms, landmarks_of
from robot_dancer.skeleton.resampling import seen_positions

_SCALE = 0.34
"""NAO's height over a person's."""
_PLACE = np.array([0.0, -0.55, 0.015])
"""Metres in the robot's axes: on its right, clear of its arms."""
_JOINT_RADIUS, _HEAD_RADIUS = 0.014, 0.036
"""Metres."""


def stick_figure(frame: SkeletonFrame) -> tuple[Floats, Floats]:
    """Return balls [N, (x, y, z, radius)] and sticks [M, 2, 3] in the robot's axes.

    Joints whose names are unknown get balls alone.
    """
    points, named = seen_positions(frame)[:, [2, 0, 1]], has_arms(frame.joints)
    points = landmarks_of(frame.joints, points)[:NOSE] if named else points
    seen = np.isfinite(points).all(axis=1)
    if seen.any():
        points = points - (*points[seen, :2].mean(axis=0), points[seen, 2].min())
    points = points.clip(-2.5, 2.5) * _SCALE + _PLACE
    radii = np.where(named & (np.arange(len(points)) == HEAD), _HEAD_RADIUS, _JOINT_RADIUS)
    sticks = [points[[start, end]] for start, end in BONES if named and seen[start] and seen[end]]
    return np.column_stack([points, radii])[seen], np.array(sticks).reshape(-1, 2, 3)
