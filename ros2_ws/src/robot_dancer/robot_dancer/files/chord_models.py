"""The chord methods' model files."""

from pathlib import Path

import numpy as np

from robot_dancer.files.models import check_shapes, read_model, read_note_network, write_model
from robot_dancer.files.resources import MODELS
from robot_dancer.harmony import network_output
from robot_dancer.harmony.chord import CLASSES
from robot_dancer.harmony.network import ChordModel
from robot_dancer.harmony.papers.gmm import Gaussians
from robot_dancer.harmony.papers.sumi import QUALITIES, SumiModel
from robot_dancer.harmony.papers.vmf import Mixture
from robot_dancer.harmony.progressions import Progressions

_MIXTURE_ARRAYS = [f"{quality}_{name}" for quality in QUALITIES for name in Gaussians._fields]


def read_chord_model(path: Path | None = None) -> Mixture:
    """Read von Mises-Fisher mixtures; without a path, those that ship."""
    path = path or MODELS / "chords_vmf.npz"
    slopes, offsets = read_model(path, "vmf", ("slopes", "offsets"))
    shaped = offsets.ndim == 2 and len(offsets) == len(CLASSES) and offsets.size
    check_shapes(path, bool(shaped) and slopes.shape == (*offsets.shape, 12))
    return Mixture(slopes, offsets)


def read_chord_network(path: Path | None = None) -> ChordModel:
    """Read the default method's network, or the one that ships, with the shipped progressions."""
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
    write_model(path, "sumi", {"basses": model.basses, "bigrams": model.bigrams, **dict(arrays)})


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
    return SumiModel(mixtures, basses, bigrams)
