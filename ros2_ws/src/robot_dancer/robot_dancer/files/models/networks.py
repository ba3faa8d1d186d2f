"""Model files: npz archives that state their kind and format version."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.note_network import NoteNetwork
from robot_dancer.audio.scale import KEYS
from robot_dancer.beat.legacy.lstm_network import LstmNetwork
from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.layers import Stack, aligned
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, blaming, replacing
from robot_dancer.files.npz import read_npz
from robot_dancer.files.resources import MODELS
from robot_dancer.pitch import network_output as pitch_layout

_BEAT_KIND = "beat network"
_BEAT_FORMATS = {"1": 1, "2": 2, "3": 3, "4": 4}
"""Format 1 is an `LstmNetwork`, 2 takes no partials, and 4 has no recurrent stage.

Every other kind has only format 1.
"""
_RECURRENT_ARRAYS = [f"recurrent_{name}" for name in LstmNetwork._fields]
_STACK_ARRAYS = [
    "entry",
    *(f"{stack}_{name}" for stack in ("live", "whole") for name in Stack._fields),
]


def write_model(path: Path, kind: str, arrays: Mapping[str, Floats], version: int = 1) -> None:
    """Write arrays as a model of the given kind."""
    content: dict[str, Any] = {"format": version, "kind": kind, **arrays}
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **content)


def model_kind(path: Path) -> str:
    """Return the kind that a model file states."""
    return str(read_npz(path, ["kind"])[0])


def read_model(path: Path, kind: str, names: Sequence[str], version: int = 1) -> list[Floats]:
    """Return the named arrays, once the file has shown itself to be the right kind."""
    with blaming(path):
        stated, found = (str(value) for value in read_npz(path, ("format", "kind")))
        if found != kind:
            raise RobotDancerError(
                f"holds a model of kind '{found[:20]}'; give one of kind '{kind}'"
            )
        if stated != str(version):
            raise RobotDancerError(f"has model format {stated[:20]}; upgrade Robot Dancer")
        arrays = read_npz(path, names)
        if not all(array.dtype.kind == "f" and np.isfinite(array).all() for array in arrays):
            raise RobotDancerError("holds values that are not finite numbers; train it again")
    return arrays


def check_shapes(path: Path, right: bool) -> None:
    """Refuse a model whose arrays do not fit together."""
    if not right:
        raise RobotDancerError(f"{path}: its arrays have the wrong shapes; train it again")


def write_beat_network(path: Path, network: BeatNetwork) -> None:
    """Write the weights in half precision."""
    arrays = dict(zip(_STACK_ARRAYS, [network.entry, *network.live, *network.whole], strict=True))
    version = 4
    if network.recurrent:
        arrays |= zip(_RECURRENT_ARRAYS, network.recurrent, strict=True)
        version = 3 if network.takes_partials else 2
    halves = {name: each.astype(np.float16) for name, each in arrays.items()}
    write_model(path, _BEAT_KIND, halves, version)


@cache
def _shipped_beat_network() -> BeatNetwork | LstmNetwork:
    return read_beat_network(MODELS / "beat_network.npz")


def read_beat_network(path: AnyPath | None = None) -> BeatNetwork | LstmNetwork:
    """Read the network of the default and the offline beat methods.

    Args:
        path: A model file of kind "beat network"; without one, the network that ships.

    Returns:
        Weights for `AudioTempo`. A format-1 file gives the older design, which works live only.

    Raises:
        RobotDancerError: If the file is missing, corrupt, or of another kind or a newer format.

    Example:
        >>> type(read_beat_network()).__name__
        'BeatNetwork'
    """
    path = as_path(path) if path else None
    if path is None:
        return _shipped_beat_network()
    with blaming(path):
        version = _BEAT_FORMATS.get(str(read_npz(path, ["format"])[0]), 4)
    network: BeatNetwork | LstmNetwork
    if version == 1:
        network = LstmNetwork(*map(aligned, read_model(path, _BEAT_KIND, LstmNetwork._fields)))
    else:
        names = _RECURRENT_ARRAYS if version < 4 else []
        arrays = map(aligned, read_model(path, _BEAT_KIND, names + _STACK_ARRAYS, version))
        recurrent = LstmNetwork(*islice(arrays, len(names))) if names else None
        entry, live = next(arrays), Stack(*islice(arrays, len(Stack._fields)))
        network = BeatNetwork(recurrent, entry, live, Stack(*arrays))
    check_shapes(path, network.fits())
    return network


def read_note_network(path: Path, kind: str, keys: int, rows: int, outputs: int) -> NoteNetwork:
    """Read a network that takes `keys` and gives [outputs, rows]."""
    arrays = read_model(path, kind, NoteNetwork._fields)
    network = NoteNetwork(*(np.ascontiguousarray(array, np.float32) for array in arrays))
    check_shapes(path, network.fits(keys, rows, outputs))
    return network


def read_pitch_network(path: AnyPath | None = None) -> NoteNetwork:
    """Read the default pitch method's network.

    Args:
        path: A model file of kind "pitch network"; without one, the network that ships.

    Returns:
        Weights for `PitchTracker`.

    Raises:
        RobotDancerError: If the file is missing, corrupt, or of another kind or a newer format.

    Example:
        >>> type(read_pitch_network()).__name__
        'NoteNetwork'
    """
    path = as_path(path) if path else None
    path = path or MODELS / "pitch_network.npz"
    return read_note_network(path, "pitch network", len(KEYS), len(KEYS), pitch_layout.OUTPUTS)


def read_overtone_corpus(path: Path | None = None) -> Floats:
    """Read OC-LHA's templates [J, 6]; without a path, those that ship."""
    path = path or MODELS / "overtone_corpus.npz"
    (templates,) = read_model(path, "overtone corpus", ["templates"])
    shaped = templates.shape[1:] == (6,) and 0 < len(templates) <= 1000
    check_shapes(path, shaped and templates.min() >= 0 and templates.sum(axis=1).min() > 0)
    return np.asarray(templates / templates.sum(axis=1, keepdims=True), float)
