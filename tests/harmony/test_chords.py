from itertools import product

import numpy as np
import pytest
import soundfile
import soxr
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from scipy.stats import vonmises_fisher

from robot_dancer import RobotDancerError
from robot_dancer.audio import AudioBlock
from robot_dancer.chain import track_chords
from robot_dancer.files import read_chord_model
from robot_dancer.harmony import ChordClassifier, Harmony
from robot_dancer.harmony.chord import TRIADS
from robot_dancer.harmony.papers.vmf import fit_chords, fit_mixture
from robot_dancer.settings import ChordClassifierSettings, Settings
from robot_dancer.settings.harmony import CHORD_METHODS
from robot_dancer.synthetic.song import RATE, make_song
from tests.support import rhythms
from tests.support.music import blocks_of
from tests.support.system import assert_one_line

every_method = pytest.mark.parametrize("method", CHORD_METHODS)
live_methods = pytest.mark.parametrize("method", ["default", "vmf"])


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


@pytest.mark.parametrize(("method", "gain"), [*product(["default", "vmf"], [0, 0.1]), ("sumi", 0)])
def test_silence_and_noise_are_no_chord(method, gain):
    noise = gain * np.random.default_rng(0).standard_normal(6 * RATE)
    assert [span.label for span in chords_of(blocks_of(noise, RATE), method)] == ["N"]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("hertz", [50, 49.9, 60, 60.1, 100])
def test_mains_hum_is_no_chord(live, hertz):
    spans = chords_of(blocks_of(rhythms.hum(hertz, seconds=5), rhythms.RATE), live=live)
    assert {span.label for span in spans} == {"N"}


def test_the_chords_nearest_to_mains_hum_are_heard_over_it():
    song = make_song(progression=["G", "G", "B", "B"])
    hum = soxr.resample(rhythms.hum(50), rhythms.RATE, RATE)[: len(song.samples)]
    spans = chords_of(blocks_of(song.samples + hum * 0.3 * song.samples.std() / hum.std(), RATE))
    assert [span.label for span in spans if span.end - span.start > 2] == ["G:maj", "B:maj"]


@live_methods
@settings(max_examples=4)
@given(size=st.integers(500, 50_000), end=st.floats(5, 16))
def test_live_chords_depend_on_neither_the_future_nor_the_block_size(song, method, size, end):
    whole = chords_of(song.blocks(100), method, live=True)
    early = chords_of(blocks_of(song.samples[: int(end * RATE)], RATE, [size]), method, live=True)
    assert len({span.label for span in whole}) >= 4
    moments = np.arange(0.013, end - 0.01, 0.05)
    assert [label_at(early, time) for time in moments] == [
        label_at(whole, time) for time in moments
    ]


def test_the_papers_live_chord_comes_a_beat_late(song):
    spans, change = chords_of(song.blocks(5), "vmf", live=True), song.beats[16]
    assert [label_at(spans, change + late) for late in (0.3, 1.3)] == ["A:min", "F:maj"]


def test_spellings_agree():
    assert Harmony.from_label("A#:min") == Harmony.from_label("Bbm") == Harmony(10, "min")


@pytest.mark.parametrize("live", [False, True])
def test_drums_and_speech_are_no_chord(live):
    drums = make_song(progression="NNNN").samples
    clock = np.arange(6 * RATE) / RATE
    pitch = 140 * 2 ** (
        0.25 * np.sin(2 * np.pi * 1.3 * clock) + 0.1 * np.sin(2 * np.pi * 3.1 * clock)
    )
    buzz = sum(np.sin(2 * np.pi * n * np.cumsum(pitch) / RATE) / n for n in range(1, 20))
    for sound in (drums, 0.1 * buzz * np.maximum(0, np.sin(2 * np.pi * 3.7 * clock))):
        spans = chords_of(blocks_of(sound, RATE), live=live)
        assert sum(end - start for start, end, label in spans if label != "N") < 0.6


@pytest.mark.parametrize(
    ("method", "live"), [("default", False), ("default", True), ("sumi", False)]
)
@pytest.mark.parametrize("cents", [-40, 40])
def test_tuning_is_allowed_for(song, method, live, cents):
    speed = 2 ** (cents / 1200)
    spans = chords_of(
        blocks_of(soxr.resample(song.samples, RATE * speed, RATE), RATE), method, live=live
    )
    found = [label_at(spans, time / speed) for time in song.beats[2::4]]
    assert found == [chord.label for chord in song.chords]


def test_changes_are_placed_on_the_beat_and_heard_soon_after_it(song):
    changes = song.beats[8::8]
    assert [span.start for span in chords_of(song.blocks(5))][-4:][:3] == pytest.approx(
        changes, abs=0.08
    )
    spans = chords_of(song.blocks(5), live=True)
    assert [label_at(spans, time + 0.35) for time in changes] == ["A:min", "F:maj", "G:maj"]


def test_the_command_draws_a_timeline_and_refuses_sumi_live(command, song_file, tmp_path):
    assert command("chords", song_file, "-o", tmp_path / "chords.png")[0] == 0
    pixels = np.array(Image.open(tmp_path / "chords.png").convert("HSV"))
    assert len(np.unique(pixels[pixels[..., 1] > 140][:, 0] // 16)) >= 4
    assert_one_line(command("chords", song_file, song_file, "--live", "--method", "sumi"), "whole")


def classified(samples, **settings):
    classifier = ChordClassifier(read_chord_model(), ChordClassifierSettings(**settings))
    return classifier.process(AudioBlock(0, RATE, samples))


def test_in_the_papers_form_a_beat_is_judged_alone_among_24_chords():
    noise = 0.1 * np.random.default_rng(0).standard_normal(4 * RATE)
    assert set() < {chord.harmony for chord in classified(noise, vmf_no_chord=False)} <= set(TRIADS)

    def confidences_after(first, **settings):
        # One chord until 2.4 s, and from 2.8 s the same noise.
        start = make_song(progression=[first, first]).samples[: round(2.4 * RATE)]
        sound = np.concatenate([start, np.zeros(round(0.4 * RATE)), noise])
        chords = classified(sound, vmf_no_chord=False, vmf_tempering=0.05, **settings)
        return [chord.confidence for chord in chords[3:]]

    alone = {"vmf_persistence": 0}
    assert confidences_after("C", **alone) == pytest.approx(confidences_after("F#", **alone))
    assert confidences_after("C") != pytest.approx(confidences_after("F#"))


def test_untied_mixtures_learn_each_chord_from_its_own_examples():
    rng, classes = np.random.default_rng(0), np.repeat(np.arange(25), 8)
    centres = rng.random((25, 12)) ** 4
    chromas = centres[classes] + 0.01 * rng.random((200, 12))
    chromas /= np.linalg.norm(chromas, axis=1, keepdims=True)
    tied, untied = (fit_chords(chromas, classes, 1, tied=each) for each in (True, False))
    assert (untied.log_density(chromas).argmax(axis=1) == classes).all()
    assert tied.slopes[7] == pytest.approx(np.roll(tied.slopes[0], 7, axis=1))
    with pytest.raises(RobotDancerError, match="0 beats have D:maj"):
        fit_chords(chromas[classes != 2], classes[classes != 2], 1, tied=False)


@pytest.mark.parametrize("options", ["vmf", "sumi", "vmf --plain-chroma"])
def test_a_model_learns_from_a_users_own_labels(command, song, song_file, tmp_path, options):
    """Labels that are all a semitone high must give chords that are, too."""
    lesson = make_song(150, ["C", "Dm", "G", "Am", "Eb", "F#m", "A", "Bbm"])
    soundfile.write(tmp_path / "lesson.flac", lesson.samples, RATE)
    rows = zip(lesson.beats[::4], lesson.chords, strict=True)
    (tmp_path / "lesson.lab").write_text(
        "".join(f"{t}\t{t + 1.6}\t{c._replace(root=c.root + 1).label}\n" for t, c in rows)
    )
    (method, *form), model = options.split(), tmp_path / "model.npz"
    training = ["train", "chords", tmp_path, "--method", method, *form, "--components", 1]
    assert command(*training, "-o", model)[0] == 0
    assert ("plain_chroma" in np.load(model)) == bool(form)
    # A vmf model needs no --method, as when it was the default.
    choice = ["--method", "sumi"] if method == "sumi" else []
    result = command("chords", song_file, *choice, "--set", f"chord_classifier.model={model}")[1]
    assert all(label in result for label in ("C#:maj", "Bb:min", "F#:maj", "Ab:maj"))
