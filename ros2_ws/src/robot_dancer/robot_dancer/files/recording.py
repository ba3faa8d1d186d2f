"""A whole recording in memory, from a sound file or a bag."""

import dataclasses
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.audio import AudioFile
from robot_dancer.skeleton import SkeletonFrame


def read_recording(path: Path) -> tuple[list[AudioBlock], list[SkeletonFrame]]:
    """Return the sound and any skeletons, timed from the first sample."""
    if path.suffix.lower() not in (".mcap", ".db3") and not path.is_dir():
        with AudioFile(path) as file:
            return list(file.blocks(10)), []
    from robot_dancer.files.bag_reader import BagReader

    captures = list(BagReader(path).captures())
    start = next((each.time for each in captures if isinstance(each, AudioBlock)), None)
    if start is None:
        raise RobotDancerError(f"{path}: holds no sound; check how it was recorded")
    captures = [dataclasses.replace(each, time=each.time - start) for each in captures]
    blocks = [each for each in captures if isinstance(each, AudioBlock)]
    return blocks, [each for each in captures if isinstance(each, SkeletonFrame)]
