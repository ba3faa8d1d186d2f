"""NumPy archives, read without unpickling and within a size limit."""

import math
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from robot_dancer.errors import RobotDancerError

MAX_ARRAY_BYTES = 2**30

_npy: Any = np.lib.format  # NumPy 1 has no types for it

_CORRUPT = (
    zipfile.BadZipFile,
    zlib.error,
    tokenize.TokenError,
    ValueError,
    EOFError,
    RuntimeError,
    SyntaxError,
    TypeError,
    OverflowError,
    LookupError,
)


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    if f"{name}.npy" not in archive.namelist():
        raise RobotDancerError(f"has no array '{name}'; see docs/files.md for the format")
    with archive.open(f"{name}.npy") as member:
        old = _npy.read_magic(member) == (1, 0)
        shape, _, dtype = (_npy.read_array_header_1_0 if old else _npy.read_array_header_2_0)(
            member
        )
        if dtype.hasobject:
            raise RobotDancerError(f"array '{name}' is pickled; save numbers or strings instead")
        if math.prod(shape) * max(dtype.itemsize, 1) > MAX_ARRAY_BYTES:
            raise RobotDancerError(f"array '{name}' is over 1 GB; split the file")
        member.seek(0)
        return np.asarray(_npy.read_array(member, allow_pickle=False))


def read_npz(path: Path, names: Sequence[str]) -> list[NDArray[Any]]:
    """Return the named arrays, in order."""
    try:
        with zipfile.ZipFile(path) as archive, warnings.catch_warnings(action="ignore"):
            return [_read_array(archive, name) for name in names]
    except _CORRUPT:
        raise RobotDancerError("is corrupt, or not an npz file; save it again") from None


def has_array(path: Path, name: str) -> bool:
    """Tell whether an archive that `read_npz` has read holds an optional array."""
    with zipfile.ZipFile(path) as archive:
        return f"{name}.npy" in archive.namelist()
