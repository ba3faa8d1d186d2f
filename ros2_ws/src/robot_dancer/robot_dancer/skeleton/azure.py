"""The Azure Kinect's 32 joints and its axes."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.skeleton.frame import SkeletonFrame

_ARM = ("clavicle", "shoulder", "elbow", "wrist", "hand", "handtip", "thumb")
_LEG = ("hip", "knee", "ankle", "foot")
JOINTS = (
    *("pelvis", "spine_navel", "spine_chest", "neck"),
    *(f"{part}_{side}" for limb in (_ARM, _LEG) for side in ("left", "right") for part in limb),
    *("head", "nose", "eye_left", "ear_left", "eye_right", "ear_right"),
)


def from_depth_camera(positions: Floats) -> Floats:
    """Turn x right, y down, z away into y up, with z toward the camera."""
    return np.asarray(positions * np.array([1, -1, -1]))


def bodies_in_markers(time: float, markers: Iterable[Any]) -> list[SkeletonFrame]:
    """Read the Azure Kinect ROS driver's markers, whose id is 100 times the body plus the joint."""
    bodies: dict[int, Floats] = defaultdict(lambda: np.full((len(JOINTS), 3), np.nan))
    for marker in markers:
        body, joint = divmod(marker.id, 100)
        if body >= 0 and joint < len(JOINTS):
            point = marker.pose.position
            bodies[body][joint] = point.x, point.y, point.z
    return [
        SkeletonFrame(time, JOINTS, from_depth_camera(positions), body_id=body)
        for body, positions in bodies.items()
    ]
