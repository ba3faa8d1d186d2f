import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import vonmises_fisher

from robot_dancer.chain import track_chords
from robot_dancer.harmony import Harmony
from robot_dancer.harmony.chord import TRIADS
from robot_dancer.harmony.vmf import fit_mixture
from robot_dancer.settings import CHORD_METHODS, Settings
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.music import blocks_of

every_method = pytest.mark.parametrize("method", CHORD_METHODS)


def chords_of(blocks, method="default", **options):
    return list(
        track_chords(blocks, Settings().changed("chord_classifier", method=method), **options)
    )


def label_at(spans, time):
    return next(span.label for span in spans if span.start <= time < span.end)


def two_clusters():
    rng, axes = np.random.default_rng(0), np.eye(12)
    sources = vonmises_fisher(axes[0], 80), vonmises_fisher(axes[3], 25)
    return sources, np.concatenate([sources[0].rvs(3000, rng), sources[1].rvs(1000, rng)])


def test_em_recovers_a_known_mixture():
    sources, points = two_clusters()
    mixture = fit_mixture(points, 2)
    assert sorted(np.linalg.norm(mixture.slopes, axis=1)) == pytest.approx([25, 80], rel=0.05)
    true_density = 0.75 * sources[0].pdf(points) + 0.25 * sources[1].pdf(points)
    assert abs(mixture.log_density(points) - np.log(true_density)).mean() < 0.1


def test_em_never_lowers_the_likelihood():
    _, points = two_clusters()
    fits = [
        fit_mixture(points, 3, iterations).log_density(points).mean() for iterations in range(1, 9)
    ]
    assert (np.diff(fits) > -1e-9).all()


@every_method
def test_all_24_chords_are_named(method):
    labels = [TRIADS[index * 7 % 24].label for index in range(24)]
    song = make_song(100, labels)
    spans = chords_of(song.blocks(5), method)
    assert [label_at(spans, time + 0.3) for time in song.beats[2::4]] == labels
    assert (spans[0].start, spans[-1].end) == pytest.approx((0, song.duration))


@every_method
@pytest.mark.parametrize("gain", [0, 0.1])
def test_silence_and_noise_are_no_chord(method, gain):
    noise = gain * np.random.default_rng(0).standard_normal(6 * RATE)
    assert [span.label for span in chords_of(blocks_of(noise, RATE), method)] == ["N"]


@every_method
@settings(max_examples=4)
@given(size=st.integers(500, 50_000), end=st.floats(5, 16))
def test_live_chords_depend_on_neither_the_future_nor_the_block_size(song, method, size, end):
    whole = chords_of(song.blocks(100), method, live=True)
    early = chords_of(blocks_of(song.samples[: int(end * RATE)], RATE, [size]), method, live=True)
    moments = np.arange(0.013, end - 0.01, 0.05)
    assert [label_at(early, time) for time in moments] == [
        label_at(whole, time) for time in moments
    ]


def test_the_papers_live_chord_comes_a_beat_late(song):
    spans, change = chords_of(song.blocks(5), "vmf", live=True), song.beats[16]
    assert [label_at(spans, change + late) for late in (0.3, 1.3)] == ["A:min", "F:maj"]


def test_spellings_agree():
    assert Harmony.from_label("A#:min") == Harmony.from_label("Bbm") == Harmony(10, "min")
