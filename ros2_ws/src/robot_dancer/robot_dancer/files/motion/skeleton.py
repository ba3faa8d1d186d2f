"""Recorded skeletons: BVH, or npz with `times`, `positions` and `joints`."""

from collections.abc import Iterator
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, blaming, read_text, warn, with_stem
from robot_dancer.files.motion.bvh import parse_bvh
from robot_dancer.files.npz import read_npz
from robot_dancer.settings import SkeletonFileSettings
from robot_dancer.skeleton.frame import MAX_JOINTS, SkeletonFrame
from robot_dancer.skeleton.orientation import put_right
from robot_dancer.skeleton.take import Take, check_size

SKELETON_SUFFIXES = (".npz", ".bvh")

_MAX_BVH_BYTES = 512 * 2**20


def _read_arrays(path: Path) -> Take:
    times, positions, joints = read_npz(path, ("times", "positions", "joints"))
    numeric = times.dtype.kind in "fiu" and positions.dtype.kind in "fiu"
    if not numeric or times.ndim != 1 or positions.shape != (len(times), joints.size, 3):
        raise RobotDancerError(
            f"times {times.shape}, positions {positions.shape} and joints {joints.shape} "
            "must be numbers [T], numbers [T, J, 3] and names [J]"
        )
    if not len(times) or not 1 <= joints.size <= MAX_JOINTS:
        raise RobotDancerError(f"needs at least one frame, and 1 to {MAX_JOINTS} joints")
    check_size(len(times), joints.size)
    if not (abs(times.astype(float)) < 1e9).all():
        raise RobotDancerError("its times must be seconds from the start of the sound")
    names = [
        name.decode(errors="replace") if isinstance(name, bytes) else str(name)
        for name in joints.flat
    ]
    return Take(times.astype(float), positions.astype(float), tuple(names))


def read_skeleton(path: AnyPath, settings: SkeletonFileSettings | None = None) -> Take:
    """Read a dancer's motion, stood up on the y axis and with left and right as they truly were.

    Limbs whose names are unknown are found by the skeleton's shape, and renamed. Whatever the
    body leaves in doubt gets a warning on the `robot_dancer` logger.

    Args:
        path: BVH, or npz with `times`, `positions` and `joints`. The content tells which.
        settings: `up_axis` and `unmirror` overrule what is worked out from the body.

    Returns:
        The take, in metres.

    Raises:
        RobotDancerError: If the file cannot be read, or is too large.

    Example:
        >>> import numpy as np
        >>> np.savez("nod.npz", times=[0, 1], positions=np.ones((2, 1, 3)), joints=["head"])
        >>> read_skeleton("nod.npz").joints
        ('head',)
    """
    path = as_path(path)
    with blaming(path):
        with path.open("rb") as file:
            magic = file.read(2)
        if not magic:
            raise RobotDancerError("the file is empty; give BVH or npz")
        if magic == b"PK":
            take, rig = _read_arrays(path), None
        else:
            take, rig = parse_bvh(read_text(path, _MAX_BVH_BYTES, "cp932"))
    take, doubts = put_right(take, rig, settings or SkeletonFileSettings())
    for doubt in doubts:
        warn(path, doubt)
    return take


def skeleton_path(audio: Path, source: Path) -> Path:
    """Return `source` or, if it is a folder, the take in it that has the sound file's stem."""
    if not source.is_dir():
        return source
    if match := with_stem(source, audio.stem, SKELETON_SUFFIXES):
        return match
    raise RobotDancerError(
        f"{source}: has no {audio.stem}.npz or .bvh; add one, or drop --skeleton"
    )


def frames_for(
    audio: Path, source: Path | None, settings: SkeletonFileSettings | None = None
) -> Iterator[SkeletonFrame]:
    """Return the frames of the take that goes with a sound file; none without a source."""
    return read_skeleton(skeleton_path(audio, source), settings).frames() if source else iter(())
