"""The chord methods' model files."""

from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files.access import AnyPath, as_path
from robot_dancer.files.models.networks import (
    check_shapes,
    read_model,
    read_note_network,
    write_model,
)
from robot_dancer.files.npz import has_array
from robot_dancer.files.resources import MODELS
from robot_dancer.harmony import network_output
from robot_dancer.harmony.chord import CLASSES
from robot_dancer.harmony.network import ChordModel
from robot_dancer.harmony.papers.gmm import Gaussians
from robot_dancer.harmony.papers.sumi import QUALITIES, SumiModel
from robot_dancer.harmony.papers.vmf import Mixture
from robot_dancer.harmony.progressions import Progressions

_MIXTURE_ARRAYS = [f"{quality}_{name}" for quality in QUALITIES for name in Gaussians._fields]
_PLAIN_CHROMA = "plain_chroma"
"""An array that a model has only if it was fitted to the papers' own chroma."""


def _chroma_mark(model: Mixture | SumiModel) -> dict[str, Floats]:
    return {_PLAIN_CHROMA: np.ones(1)} if model.plain_chroma else {}


def write_vmf_model(path: Path, model: Mixture) -> None:
    """Write a model for --method vmf."""
    arrays = {"slopes": model.slopes, "offsets": model.offsets}
    write_model(path, "vmf", arrays | _chroma_mark(model))


def read_chord_model(path: AnyPath | None = None) -> Mixture:
    """Read the model of `--method vmf`.

    Args:
        path: A file from `robot-dancer train chords`; None for the one that ships.

    Returns:
        A mixture for each of the 24 triads and for no chord.

    Raises:
        RobotDancerError: If the file is not a model of this kind.

    Example:
        >>> read_chord_model().slopes.shape  # classes, components, pitch classes
        (25, 4, 12)
    """
    path = as_path(path) if path else None
    path = path or MODELS / "chords_vmf.npz"
    slopes, offsets = read_model(path, "vmf", ("slopes", "offsets"))
    shaped = offsets.ndim == 2 and len(offsets) == len(CLASSES) and offsets.size
    check_shapes(path, bool(shaped) and slopes.shape == (*offsets.shape, 12))
    return Mixture(slopes, offsets, has_array(path, _PLAIN_CHROMA))


def read_chord_network(path: AnyPath | None = None) -> ChordModel:
    """Read the model of the default chord method.

    Args:
        path: A chord network; None for the one that ships.

    Returns:
        That network, with the progressions that ship.

    Raises:
        RobotDancerError: If the file is not a model of this kind.

    Example:
        >>> len(read_chord_network().network.inner)  # blocks
        7
    """
    path = as_path(path) if path else None
    path = path or MODELS / "chord_network.npz"
    network = read_note_network(
        path, "chord network", len(network_output.KEYS), 12, network_output.OUTPUTS
    )
    counted = read_model(MODELS / "progressions.npz", "progressions", Progressions._fields)
    return ChordModel(network, Progressions(*counted))


def write_sumi_model(path: Path, model: SumiModel) -> None:
    """Write a model for --method sumi."""
    arrays = zip(
        _MIXTURE_ARRAYS, (each for mixture in model.mixtures for each in mixture), strict=True
    )
    tables = {"basses": model.basses, "bigrams": model.bigrams}
    write_model(path, "sumi", tables | dict(arrays) | _chroma_mark(model))


def _is_mixture(mixture: Gaussians) -> bool:
    size = mixture.weights.size
    shaped = [each.shape for each in mixture] == [(size,), (size, 12), (size, 12, 12)]
    return (
        shaped
        and 0 < size <= 256
        and bool(mixture.weights.min() > 0 and np.linalg.eigvalsh(mixture.covariances).min() > 1e-9)
    )


def read_sumi_model(path: Path | None = None) -> SumiModel:
    """Read a model for --method sumi; without a path, the one that ships."""
    path = path or MODELS / "chords_sumi.npz"
    arrays = read_model(path, "sumi", ["basses", "bigrams", *_MIXTURE_ARRAYS])
    basses, bigrams, *rest = (array.astype(float) for array in arrays)
    mixtures = [Gaussians(*rest[first : first + 3]) for first in range(0, len(rest), 3)]
    shaped = (basses.shape, bigrams.shape) == ((4, 12), (2, 48, 48))
    positive = shaped and min(basses.min(), bigrams.min()) > 0
    check_shapes(path, positive and all(map(_is_mixture, mixtures)))
    return SumiModel(mixtures, basses, bigrams, has_array(path, _PLAIN_CHROMA))
