"""Biovision Hierarchy motion capture, from any exporter."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.skeleton.frame import MAX_JOINTS
from robot_dancer.skeleton.orientation import body_span
from robot_dancer.skeleton.shape import Rig
from robot_dancer.skeleton.take import Take, check_size

_CHANNELS = {f"{axis}{kind}" for axis in "xyz" for kind in ("position", "rotation")}
_METRES_PER_UNIT = (1.0, 0.1, 0.056444, 0.0254, 0.01, 0.001)  # the third is CMU's
_BODY_SPAN = 1.6
"""Metres from a usual dancer's lowest joint to their highest."""
_USUAL_SIZES = (0.6, 1.5)
"""Of that span. If no known unit gives a body within these, it is simply scaled to fit."""
_LARGEST = 1e9
_LONGEST_HIERARCHY = 4 * 2**20
_FRAMES_AT_ONCE = 2000


@dataclass
class _Joint:
    name: str
    parent: int
    offset: list[float] = field(default_factory=lambda: [0.0, 0.0, 0.0])
    channels: list[str] = field(default_factory=list)


def _broken(cause: str) -> RobotDancerError:
    return RobotDancerError(f"is not valid BVH: {cause}; export it again")


def _number(words: Iterator[str], after: str) -> float:
    word = next(words, "")
    try:
        if abs(number := float(word)) < _LARGEST:
            return number
    except ValueError:
        pass
    raise _broken(f"'{word[:20]}' after {after} is not a number")


def _hierarchy(text: str) -> list[_Joint]:
    joints: list[_Joint] = []
    inside: list[int] = []
    words = iter(text.replace("{", " { ").replace("}", " } ").split())
    for word in words:
        keyword = word.upper()
        if keyword in ("ROOT", "JOINT", "END") and (inside or keyword == "ROOT"):
            name = " ".join(iter(lambda: next(words, "{"), "{"))
            if keyword == "END":
                name = f"{joints[inside[-1]].name}_end"
            joints.append(_Joint(name, inside[-1] if inside else -1))
            inside.append(len(joints) - 1)
            if len(joints) > MAX_JOINTS:
                raise RobotDancerError(f"has over {MAX_JOINTS} joints; export one body")
        elif keyword == "OFFSET" and inside:
            joints[inside[-1]].offset = [_number(words, "OFFSET") for _ in range(3)]
        elif keyword == "CHANNELS" and inside:
            count = int(min(_number(words, "CHANNELS"), 9))
            joints[inside[-1]].channels = [next(words, "").lower() for _ in range(count)]
            for channel in set(joints[inside[-1]].channels) - _CHANNELS:
                raise _broken(f"'{channel[:20]}' is not a channel")
        elif keyword == "}" and inside:
            inside.pop()
        elif keyword != "HIERARCHY":
            raise _broken(f"'{word[:20]}' is out of place")
    if inside or not any(joint.channels for joint in joints):
        raise _broken("its hierarchy is incomplete")
    return joints


def _motion(text: str, columns: int) -> tuple[float, Floats]:
    """Return the frame period and values [frames, columns]; a cut-off last frame is dropped."""
    *header, body = [*text.replace(":", " ", 2).split(maxsplit=5), ""][:6]
    if [word.upper() for word in header[:1] + header[2:4]] != ["FRAMES", "FRAME", "TIME"]:
        raise _broken("MOTION lacks Frames and Frame Time")
    period = _number(iter(header[4:]), "Frame Time")
    if not 1e-4 <= period <= 10:
        raise _broken(f"a frame time of {period} s is not believable")
    rows = [line for line in body.split("\n") if line.strip()]
    if rows and len(rows[-1].split()) < columns:
        rows.pop()
    if not rows:
        raise _broken("it has no frames")
    try:
        values = np.loadtxt(rows, ndmin=2, comments=None)
    except ValueError:
        raise _broken("its frames hold words, or differ in length") from None
    if values.shape[1] != columns:
        raise _broken(f"a frame has {values.shape[1]} values for {columns} channels")
    return period, np.where(abs(values) < _LARGEST, values, np.nan)


def _rotations(axis: int, degrees: Floats) -> Floats:
    matrices = np.tile(np.eye(3), (len(degrees), 1, 1))
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrices[:, first, first] = matrices[:, second, second] = np.cos(np.radians(degrees))
    matrices[:, second, first] = np.sin(np.radians(degrees))
    matrices[:, first, second] = -matrices[:, second, first]
    return matrices


def _positions(joints: list[_Joint], values: Floats) -> Floats:
    positions = np.empty((len(values), len(joints), 3))
    attitudes: list[Floats] = []
    columns = iter(values.T)
    for index, joint in enumerate(joints):
        local = np.tile(joint.offset, (len(values), 1))
        parent = attitudes[joint.parent] if joint.parent >= 0 else np.eye(3)[None]
        attitude = parent
        for channel in joint.channels:
            axis = "xyz".index(channel[0])
            if channel.endswith("position"):
                local[:, axis] = next(columns)
            else:
                attitude = attitude @ _rotations(axis, next(columns))
        base = positions[:, joint.parent] if joint.parent >= 0 else 0
        positions[:, index] = base + (parent @ local[:, :, None])[:, :, 0]
        attitudes.append(attitude)
    return positions


def _metres_per_unit(positions: Floats) -> float:
    """BVH states no unit, so it is read from the size of the body."""
    span = body_span(positions)
    if not span > 1e-6:
        return 1.0
    sizes = np.array(_METRES_PER_UNIT) * span / _BODY_SPAN
    nearest = int(np.argmin(abs(np.log(sizes))))
    usual = _USUAL_SIZES[0] < sizes[nearest] < _USUAL_SIZES[1]
    return _METRES_PER_UNIT[nearest] if usual else _BODY_SPAN / span


def parse_bvh(text: str) -> tuple[Take, Rig]:
    """Return the motion in metres, on the file's own axes, and the rig that it moves."""
    split = re.search(r"^[ \t]{0,99}MOTION[ \t]*$", text[:_LONGEST_HIERARCHY], re.I | re.M)
    if split is None:
        raise _broken("it has no MOTION section in its first 4 MB")
    joints = _hierarchy(text[: split.start()])
    check_size(text.count("\n", split.end()), len(joints))
    period, values = _motion(text[split.end() :], sum(len(joint.channels) for joint in joints))
    parts = np.split(values, range(_FRAMES_AT_ONCE, len(values), _FRAMES_AT_ONCE))
    positions = np.concatenate([_positions(joints, part) for part in parts])
    unit, parents = _metres_per_unit(positions), [joint.parent for joint in joints]
    rest = np.array([joint.offset for joint in joints])
    for index, parent in enumerate(parents):
        rest[index] += rest[parent] if parent >= 0 else 0
    names = tuple(joint.name for joint in joints)
    return Take(np.arange(len(values)) * period, positions * unit, names), Rig(parents, rest * unit)
