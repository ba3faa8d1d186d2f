"""Sound as a Python caller may give it: a path, an array with its rate, or blocks."""

import os
from collections.abc import Iterable, Iterator
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from robot_dancer.audio import AudioBlock
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath
from robot_dancer.files.sound.audio import LIVE_BLOCK, AudioFile

Sound = Iterable[AudioBlock] | AudioFile | AnyPath


def _read(path: AnyPath, seconds: float) -> Iterator[AudioBlock]:
    with AudioFile(path) as file:
        yield from file.blocks(seconds)


def as_blocks(sound: Sound, seconds: float = LIVE_BLOCK) -> Iterable[AudioBlock]:
    """Return blocks as they are, or a file's in blocks of so many seconds."""
    if isinstance(sound, str | os.PathLike):
        return _read(sound, seconds)
    if isinstance(sound, AudioFile):
        return sound.blocks(seconds)
    first: object = sound[0] if isinstance(sound, list | tuple) and sound else None
    if hasattr(sound, "__array__") or isinstance(first, Real | np.ndarray):
        raise RobotDancerError(
            "an array has no sample rate; call robot_dancer.beats(samples, rate), or chords, key "
            "or pitches, or pass [AudioBlock(0.0, rate, samples)]"
        )
    return sound


def array_blocks(samples: ArrayLike, rate: float | None, seconds: float) -> Iterator[AudioBlock]:
    """Cut an array into blocks of so many seconds.

    Args:
        samples: [frames], or two axes of which the shorter is the channels, so that librosa's
            order and soundfile's both do. Integers are at the full scale of their type.
        rate: In Hz.
        seconds: The length of a block.
    """
    if not isinstance(rate, Real) or not float(rate).is_integer():
        raise RobotDancerError(
            f"an array needs its rate in whole Hz, not {rate!r:.30}; give it second"
        )
    try:
        array = np.asarray(samples)
    except ValueError:  # its rows differ in length
        array = np.asarray(None)
    if array.dtype.kind not in "fiu" or array.ndim not in (1, 2) or not array.size:
        raise RobotDancerError(
            f"{array.dtype} of shape {array.shape} is no sound; give samples on one axis or two"
        )
    if array.ndim == 2 and array.shape[0] < array.shape[1]:
        array = array.T
    # Python's own integers come as 64 bits, whatever they were read from.
    bits = 16 if array.itemsize == 8 else 8 * array.itemsize
    scale, middle = (
        (1, 0) if array.dtype.kind == "f" else (2 ** (bits - 1), array.dtype.kind == "u")
    )
    size = max(1, round(seconds * AudioBlock(0.0, int(rate), array).rate))
    return (
        AudioBlock(
            at / int(rate), int(rate), array[at : at + size].astype(np.float32) / scale - middle
        )
        for at in range(0, len(array), size)
    )
