"""A stick figure who sinks on every beat and swings from side to side."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.skeleton.take import Take

# At rest, in metres: x to the dancer's left, y up, z forward. The right side is the mirror image.
_TRUNK = {"head": (0, 1.62, 0), "neck": (0, 1.45, 0), "torso": (0, 1.15, 0)}
_SIDE = {
    "shoulder": (0.18, 1.42, 0),
    "elbow": (0.28, 1.16, 0.02),
    "hand": (0.26, 1.18, 0.28),
    "hip": (0.1, 0.93, 0),
    "knee": (0.13, 0.5, 0.04),
    "foot": (0.16, 0.06, 0),
}
_ARM_SWING = {"elbow": (0.03, 0.07, 0.12), "hand": (0.04, 0.24, 0.06)}


def make_dancer(beats: Floats, frame_rate: float = 30.0) -> Take:
    """Dance to the given beat times, in seconds, with the 15 joints of the paper's Kinect.

    Args:
        beats: Rising times [N], in seconds.
        frame_rate: In Hz.

    Example:
        >>> make_dancer(np.arange(5) / 2).positions.shape
        (60, 15, 3)
    """
    times = np.arange(0, beats[-1], 1 / frame_rate)
    count = np.interp(times, beats, np.arange(len(beats)))[:, None]
    # Real dancers are lowest a moment before the beat sounds.
    sink, swing = 0.5 + 0.5 * np.cos(2 * np.pi * (count + 0.06)), np.cos(np.pi * (count + 0.06))
    joints: list[tuple[str, str, int, tuple[float, ...]]] = [
        (name, name, 0, rest) for name, rest in _TRUNK.items()
    ]
    for side, sign in (("left", 1), ("right", -1)):
        joints += [(f"{side}_{part}", part, sign, rest) for part, rest in _SIDE.items()]
    paths = []
    for _, part, sign, rest in joints:
        carried = min(1.0, (rest[1] - 0.06) / 0.87)
        path = rest + sign * swing * _ARM_SWING.get(part, (0, 0, 0))
        path = path * (sign or 1, 1, 1) + carried * (swing * (0.07, 0, 0) - sink * (0, 0.08, 0))
        paths.append(path + sink * (0, 0, 0.1) * (part == "knee"))
    return Take(times, np.stack(paths, axis=1), tuple(name for name, *_ in joints))
