from itertools import product

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from robot_dancer.audio.recording import Recording
from robot_dancer.harmony.papers.gmm import fit_gaussians
from robot_dancer.harmony.papers.sumi import eighth_notes
from robot_dancer.harmony.papers.sumi_features import sumi_features
from robot_dancer.learning import OTHER, chord_index
from robot_dancer.viterbi import viterbi
from tests.support.music import blocks_of, played


def test_viterbi_finds_the_best_of_all_paths():
    rng = np.random.default_rng(0)
    evidence, moves, start = rng.normal(size=(6, 3)), rng.normal(size=(3, 3)), rng.normal(size=3)
    scores = {
        path: start[path[0]] + evidence[range(6), path].sum() + moves[path[:-1], path[1:]].sum()
        for path in product(range(3), repeat=6)
    }
    path, score = viterbi(evidence, moves, start)
    assert (tuple(path), score) == (
        max(scores, key=scores.get),
        pytest.approx(max(scores.values())),
    )


def test_em_recovers_a_known_gaussian_mixture():
    wide, narrow = (
        multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]]),
        multivariate_normal([4, 1], 0.2),
    )
    points = np.concatenate([wide.rvs(3000, 0), narrow.rvs(1000, 1)])
    true_density = np.log(0.75 * wide.pdf(points) + 0.25 * narrow.pdf(points))
    assert abs(fit_gaussians(points, 2).log_density(points) - true_density).mean() < 0.06


def test_prefest_finds_the_bass_under_a_chord():
    sound = played([(0, 2, key) for key in (40, 60, 64, 67)], 2)
    bass = sumi_features(Recording(blocks_of(sound, 16_000))).bass[15]
    assert (bass.sum(), bass.argmax(), bass.max() > 0.6) == (pytest.approx(1, abs=1e-3), 4, True)


def test_eighths_halve_the_beats_and_fill_their_gaps():
    assert eighth_notes([0.6, 1.2, 1.8, 3.6], 4.2) == pytest.approx(0.3 * np.arange(14))


def test_larger_chords_are_reduced_to_the_four_triads():
    labels = ["D:7", "D:min9", "D:hdim7", "D:sus4(b7)", "D:aug", "N"]
    assert list(map(chord_index, labels)) == [2, 14, 26, 38, OTHER, OTHER]
