"""Model files: npz archives that state their kind and format version."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.note_network import NoteNetwork
from robot_dancer.audio.scale import KEYS
from robot_dancer.beat.network import BeatNetwork
from robot_dancer.beat.network_input import INPUTS, OWN_INPUTS
from robot_dancer.beat.network_output import OUTPUTS
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, replacing
from robot_dancer.files.npz import read_npz
from robot_dancer.files.resources import MODELS
from robot_dancer.pitch import network_output as pitch_layout

FORMAT = 1


def write_model(path: Path, kind: str, arrays: Mapping[str, Floats]) -> None:
    """Write arrays as a model of the given kind."""
    content: dict[str, Any] = {"format": FORMAT, "kind": kind, **arrays}
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **content)


def model_kind(path: Path) -> str:
    """Return the kind that a model file states."""
    return str(read_npz(path, ["kind"])[0])


def read_model(path: Path, kind: str, names: Sequence[str]) -> list[Floats]:
    """Return the named arrays, once the file has shown itself to be the right kind."""
    with blaming(path):
        version, found = (str(value) for value in read_npz(path, ("format", "kind")))
        if version != str(FORMAT):
            raise RobotDancerError(f"has model format {version[:20]}; upgrade Robot Dancer")
        if found != kind:
            raise RobotDancerError(
                f"holds a model of kind '{found[:20]}'; give one of kind '{kind}'"
            )
        arrays = read_npz(path, names)
        if not all(array.dtype.kind == "f" and np.isfinite(array).all() for array in arrays):
            raise RobotDancerError("holds values that are not finite numbers; train it again")
    return arrays


def check_shapes(path: Path, right: bool) -> None:
    """Refuse a model whose arrays do not fit together."""
    if not right:
        raise RobotDancerError(f"{path}: its arrays have the wrong shapes; train it again")


@cache
def shipped_beat_network(name: str = "beat_network") -> BeatNetwork:
    """Read one of the shipped beat networks, once."""
    return read_beat_network(MODELS / f"{name}.npz")


def read_beat_network(path: Path | None = None) -> BeatNetwork:
    """Read the default method's network; without a path, the one that ships."""
    if path is None:
        return shipped_beat_network()
    arrays = read_model(path, "beat network", BeatNetwork._fields)
    network = BeatNetwork(*(np.ascontiguousarray(array, np.float32) for array in arrays))
    members, blocks, channels, _ = network.blocks.shape if network.blocks.ndim == 4 else (0,) * 4
    cells = network.gates.shape[1] // 4 if network.gates.ndim == 3 else 0
    shapes = [
        (channels, INPUTS + OWN_INPUTS * (network.entry.shape[-1:] > (INPUTS + 1,)) + 1),
        (blocks, channels, 3 * channels + 1),
        (1, channels + 1),
        (4 * cells, channels + cells + 1),
        (OUTPUTS, cells + 1),
    ]
    agree = [array.shape for array in network] == [(members, *shape) for shape in shapes]
    check_shapes(path, agree and members > 0 and 0 < blocks <= 12)
    return network


def read_note_network(path: Path, kind: str, keys: int, rows: int, outputs: int) -> NoteNetwork:
    """Read a network that takes `keys` and gives [outputs, rows]."""
    arrays = read_model(path, kind, NoteNetwork._fields)
    network = NoteNetwork(*(np.ascontiguousarray(array, np.float32) for array in arrays))
    check_shapes(path, network.fits(keys, rows, outputs))
    return network


def read_pitch_network(path: Path | None = None) -> NoteNetwork:
    """Read the default pitch method's network; without a path, the one that ships."""
    path = path or MODELS / "pitch_network.npz"
    return read_note_network(path, "pitch network", len(KEYS), len(KEYS), pitch_layout.OUTPUTS)


def read_overtone_corpus(path: Path | None = None) -> Floats:
    """Read OC-LHA's templates [J, 6]; without a path, those that ship."""
    path = path or MODELS / "overtone_corpus.npz"
    (templates,) = read_model(path, "overtone corpus", ["templates"])
    shaped = templates.shape[1:] == (6,) and 0 < len(templates) <= 1000
    check_shapes(path, shaped and templates.min() >= 0 and templates.sum(axis=1).min() > 0)
    return np.asarray(templates / templates.sum(axis=1, keepdims=True), float)
