"""A song's fingerprint, in a file beside its routine."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, replacing
from robot_dancer.files.npz import read_npz
from robot_dancer.routine.recognition.ear import ONSETS_PER_FRAME
from robot_dancer.routine.recognition.features import ONSET_BANDS, PARTIAL_BANDS
from robot_dancer.routine.recognition.fingerprint import POOLED, Fingerprint

_KIND, _FORMAT = "fingerprint", 1
_AGAIN = "rehearse the song again, which keeps your edits"


def write_fingerprint(path: Path, fingerprint: Fingerprint, digest: str) -> None:
    """Write the fingerprint of the song whose file has this SHA-256."""
    content: dict[str, Any] = {"format": _FORMAT, "kind": _KIND, "song": digest}
    arrays = {name: getattr(fingerprint, name) for name in ("partials", "levels", "onsets")}
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **content, **arrays)


def read_fingerprint(path: Path, digest: str) -> Fingerprint:
    """Read the fingerprint of the song whose file has this SHA-256."""
    with blaming(path):
        if not path.exists():
            raise RobotDancerError(f"is missing; put it back, or {_AGAIN}")
        try:
            version, kind = map(str, read_npz(path, ("format", "kind")))
            if (version, kind) == (str(_FORMAT), _KIND):
                song, *arrays = read_npz(path, ("song", "partials", "levels", "onsets"))
        except RobotDancerError:
            version = kind = ""
        if kind == _KIND and version != str(_FORMAT):
            raise RobotDancerError(f"has format {version:.20}; upgrade Robot Dancer, or {_AGAIN}")
        if kind != _KIND or not _fit(*arrays):
            raise RobotDancerError(f"is damaged; {_AGAIN}")
        if str(song) != digest:
            raise RobotDancerError(f"is of another recording; {_AGAIN}")
    return Fingerprint(*map(np.ascontiguousarray, arrays))


def has_fingerprint(path: Path, digest: str) -> bool:
    """Tell whether `read_fingerprint` would succeed."""
    with suppress(RobotDancerError):
        return bool(read_fingerprint(path, digest))
    return False


def _fit(partials: Any, levels: Any, onsets: Any) -> bool:
    return bool(
        (partials.dtype, levels.dtype, onsets.dtype) == (np.int8, np.float32, np.int8)
        and levels.ndim == 1
        and partials.shape == (len(levels), PARTIAL_BANDS)
        and onsets.shape[1:] == (ONSET_BANDS,)
        and abs(len(onsets) / ONSETS_PER_FRAME - len(levels)) < 3
        and len(levels) >= POOLED
        and (abs(levels) < 100).all()
    )
