"""A whole recording in memory, from a sound file or a bag."""

import dataclasses
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from robot_dancer.audio import AudioBlock
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.sound.audio import AudioFile
from robot_dancer.skeleton import SkeletonFrame

_LONGEST = 3 * 3600.0
_MOST_SAMPLES = 2**30
_Capture = TypeVar("_Capture", bound=AudioBlock | SkeletonFrame)


def _held(path: Path, captures: Iterable[_Capture]) -> list[_Capture]:
    held, samples = [], 0
    for capture in captures:
        held.append(capture)
        samples += capture.samples.size if isinstance(capture, AudioBlock) else 0
        if samples > _MOST_SAMPLES:
            raise RobotDancerError(f"{path}: is over 4 GB of sound; split it, or mix it to mono")
    return held


def read_recording(path: Path) -> tuple[list[AudioBlock], list[SkeletonFrame]]:
    """Return the sound and any skeletons, timed from the first sample."""
    if path.suffix.lower() not in (".mcap", ".db3") and not path.is_dir():
        with AudioFile(path, _LONGEST) as file:
            return _held(path, file.blocks(10)), []
    from robot_dancer.messages.bag_reader import BagReader

    captures = _held(path, BagReader(path).captures())
    start = next((each.time for each in captures if isinstance(each, AudioBlock)), None)
    if start is None:
        raise RobotDancerError(f"{path}: holds no sound; check how it was recorded")
    captures = [dataclasses.replace(each, time=each.time - start) for each in captures]
    blocks = [each for each in captures if isinstance(each, AudioBlock)]
    return blocks, [each for each in captures if isinstance(each, SkeletonFrame)]
