"""Model files: npz archives that state their kind and format version."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.network import BeatNetwork
from robot_dancer.beat.network_input import INPUTS
from robot_dancer.beat.network_output import OUTPUTS
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, replacing
from robot_dancer.files.npz import read_npz
from robot_dancer.files.resources import MODELS
from robot_dancer.harmony.vmf import CLASSES, Mixture

FORMAT = 1


def write_model(path: Path, kind: str, arrays: Mapping[str, Floats]) -> None:
    """Write arrays as a model of the given kind."""
    content: dict[str, Any] = {"format": FORMAT, "kind": kind, **arrays}
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **content)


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


def read_chord_model(path: Path | None = None) -> Mixture:
    """Read von Mises-Fisher mixtures; without a path, those that ship."""
    path = path or MODELS / "chords_vmf.npz"
    slopes, offsets = read_model(path, "vmf", ("slopes", "offsets"))
    shaped = offsets.ndim == 2 and len(offsets) == len(CLASSES) and offsets.size
    if not shaped or slopes.shape != (*offsets.shape, 12):
        raise RobotDancerError(f"{path}: its arrays have the wrong shapes; train it again")
    return Mixture(slopes, offsets)


@cache
def _shipped_beat_network() -> BeatNetwork:
    return read_beat_network(MODELS / "beat_network.npz")


def read_beat_network(path: Path | None = None) -> BeatNetwork:
    """Read the default method's network; without a path, the one that ships."""
    if path is None:
        return _shipped_beat_network()
    arrays = read_model(path, "beat network", BeatNetwork._fields)
    network = BeatNetwork(*(np.ascontiguousarray(array, np.float32) for array in arrays))
    members, blocks, channels, _ = network.blocks.shape if network.blocks.ndim == 4 else (0,) * 4
    cells = network.gates.shape[1] // 4 if network.gates.ndim == 3 else 0
    shapes = [
        (channels, INPUTS + 1),
        (blocks, channels, 3 * channels + 1),
        (1, channels + 1),
        (4 * cells, channels + cells + 1),
        (OUTPUTS, cells + 1),
    ]
    if [array.shape for array in network] != [(members, *shape) for shape in shapes] or not (
        members and 0 < blocks <= 12
    ):
        raise RobotDancerError(f"{path}: its arrays have the wrong shapes; train it again")
    return network
