import numpy as np
import pytest
from scipy.special import digamma

from robot_dancer.files.models.networks import read_overtone_corpus
from robot_dancer.pitch.papers.lha import GAMMA_0, OFFSETS, Allocation
from robot_dancer.pitch.papers.overtone_corpus import build_corpus, reduce_vertices
from tests.support.system import assert_one_line, require, soundfont

CENTS = np.arange(3000.0, 6500, 50)
TEMPLATES = np.array([[0.7, 0.2, 0.1], [0.2, 0.5, 0.3]])


def model(templates, start="scale", frames=260):
    rng = np.random.default_rng(1)
    tones = np.exp(
        -((CENTS - np.array([3550, 4020])[:, None, None] - OFFSETS[:3, None]) ** 2) / 9e3
    )
    counts = rng.poisson(40 * rng.random((frames, 2)) @ tones.sum(axis=1) + 1).astype(float)
    allocation = Allocation(counts, CENTS, templates)
    if start == "random":
        allocation.start_at_random(rng, sources=3)
    else:
        allocation.start_on_scale(np.ones(3), np.array([3500.0, 3800, 4100]))
    allocation.step()  # from here on, every density is above the product's floor
    return allocation


def state(m):
    return m.alpha, m.beta, m.gamma, m.delta, m.mean, m.w


def log_shares(counts):
    return digamma(counts) - digamma(counts.sum(axis=1, keepdims=True))


def log_normal(m):
    """Return A.3 as [F, K, M]."""
    offset = CENTS[:, None, None] - m.mean[:, None] - OFFSETS[:3]
    spread = 1 / m.gamma[:, None] + (m.w * m.delta)[:, None] * offset**2
    return ((digamma(m.delta / 2) + np.log(2 * m.w))[:, None] - np.log(2 * np.pi) - spread) / 2


def plain_update(n_dk, n_kj, n_fkm):
    """Apply equations 23 to 26."""
    places, n_k = (CENTS[:, None] - OFFSETS[:3])[:, None], n_dk.sum(axis=0)
    mean = (n_fkm * places).sum(axis=(0, 2)) / (GAMMA_0 + n_k)
    w = 1 / (1 + (n_fkm * places**2).sum(axis=(0, 2)) - (GAMMA_0 + n_k) * mean**2)
    return 1 + n_dk, 1 + n_kj, GAMMA_0 + n_k, 1 + n_k, mean, w


def test_a_step_equals_a_plain_reading_with_all_five_indices():
    m = model(TEMPLATES)
    rho = np.exp(
        log_shares(m.alpha)[:, None, :, None, None]
        + log_shares(m.beta)[:, :, None]
        + np.log(TEMPLATES)
        + log_normal(m)[:, :, None, :]
    )
    n = m.counts[..., None, None, None] * rho / rho.sum(axis=(2, 3, 4), keepdims=True)
    expected = plain_update(n.sum((1, 3, 4)), n.sum((0, 1, 4)), n.sum((0, 3)))
    m.step()
    for found, plain in zip(state(m), expected, strict=True):
        assert found == pytest.approx(plain, rel=1e-4)


def test_with_unit_templates_it_is_the_original_lha():
    m = model(np.eye(3))
    for _ in range(5):
        rho = np.exp(log_shares(m.alpha)[:, None, :, None] + log_shares(m.beta) + log_normal(m))
        n = m.counts[..., None, None] * rho / rho.sum(axis=(2, 3), keepdims=True)
        expected = plain_update(n.sum((1, 3)), n.sum((0, 1)), n.sum(0))
        m.step()
        for found, plain in zip(state(m), expected, strict=True):
            assert found == pytest.approx(plain, rel=1e-4)


@pytest.mark.parametrize("start", ["scale", "random"])
@pytest.mark.parametrize("templates", [TEMPLATES, np.eye(3)], ids=["oc-lha", "lha"])
def test_the_bound_never_falls(templates, start):
    m, bounds = model(templates, start, frames=8), []
    for _ in range(300):
        bounds.append(m.bound())
        m.step()
    assert (np.diff(bounds) > -1e-5).all()
    assert bounds[-1] > bounds[0] + 1


def tone(weights, fundamental=440.0):
    phase = 2 * np.pi * fundamental * np.arange(16_000) / 16_000
    return sum(w * np.sin(n * phase) for n, w in enumerate(weights, 1)).astype(np.float32)


def test_the_corpus_keeps_harmonic_notes_of_the_right_pitch_only():
    good = np.array([[0.5, 0.3, 0.1, 0.1, 0, 0], [0.3, 0.1, 0.3, 0.1, 0.1, 0.1]])
    hiss = tone(good[0]) + 2 * np.random.default_rng(0).standard_normal(16_000).astype("f")
    an_octave_up, a_fifth_up = tone([0, 1, 0, 0.5, 0, 0.3]), tone(good[0], 660)
    corpus = build_corpus(np.array([tone(good[0]), hiss, an_octave_up, a_fifth_up, tone(good[1])]))
    assert corpus == pytest.approx(good, abs=0.02)


def test_reduction_keeps_the_ends_of_every_axis():
    weights = np.random.default_rng(0).dirichlet(np.ones(6), 70)
    kept = reduce_vertices(weights, 2)
    assert len(kept) <= 24
    assert (np.sort(kept, 0)[[0, 1, -2, -1]] == np.sort(weights, 0)[[0, 1, -2, -1]]).all()


def test_a_user_builds_a_corpus_from_a_soundfont(command, tmp_path):
    require("fluidsynth", "fluidsynth")
    assert command("train", "overtones", soundfont(), "-o", tmp_path / "own.npz")[0] == 0
    corpus = read_overtone_corpus(tmp_path / "own.npz")
    assert 8 <= len(corpus) <= 24
    assert corpus.mean(axis=0).argmax() == 0
    refusal = command("train", "overtones", tmp_path / "own.npz", "-o", tmp_path / "other.npz")
    assert_one_line(refusal, "own.npz", "soundfont")
