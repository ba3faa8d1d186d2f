"""The learnt front end, the Markov filter and the dancer, on music whose answers are known."""

import dataclasses

import numpy as np
import pytest
import soxr
from scipy.signal import lfilter

from robot_dancer.beat import BeatTracker
from robot_dancer.chain.beats import make_audio_tempo
from robot_dancer.evaluation.scores import lock_time
from robot_dancer.settings import Settings
from robot_dancer.skeleton import azure
from robot_dancer.skeleton.take import Take
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.music import beats_of, blocks_of, f_measure, times
from tests.support.rhythms import metronome


def roar(seconds, seed=0):
    """Noise that swells and fades at random, as a crowd's does."""
    rng, count = np.random.default_rng(seed), int(seconds * RATE)
    swell = np.interp(
        np.arange(count),
        np.sort(rng.uniform(0, count, int(5 * seconds))),
        rng.uniform(0.5, 1, int(5 * seconds)),
    )
    noise = lfilter([1], [1, -0.9], rng.standard_normal(count)) * swell
    return (noise / noise.std()).astype(np.float32)


def in_a_roar(song, times_as_loud, seed=0):
    noise = roar(song.duration + 1, seed)[: len(song.samples)]
    return song.samples + times_as_loud * song.samples.std() * noise


def heard(samples, frames=(), **settings):
    return beats_of(blocks_of(samples, RATE, [5 * RATE]), frames, **settings)


def falls_short(reason):
    return pytest.mark.xfail(strict=True, raises=AssertionError, reason=reason)


NEVER_WAITING = {"music_threshold": -10}
SLOW_TO_HEAR = falls_short("the network is slow to take this song for music under a loud roar")


@pytest.mark.parametrize("tempo", [62, 75, 97.3, 143, 171, 190])
def test_a_groove_is_followed_at_its_own_level_without_bias(tempo):
    song = make_song(tempo, "CFGC" * round(tempo / 30))
    beats = [beat for beat in beats_of(song.blocks(5)) if beat.time < song.beats[-1] + 0.1]
    settled = [beat for beat in beats if beat.time > 6]
    assert f_measure(song.beats, beats) > 0.97
    assert lock_time(song.beats, times(beats), song.beats[0]) < 3
    errors = [beat.time - song.beats[abs(song.beats - beat.time).argmin()] for beat in settled]
    assert abs(np.mean(errors)) < 0.015


@pytest.mark.parametrize(
    "tempo", [pytest.param(62, marks=falls_short("it reads 61.8")), 75, 97.3, 143, 171, 190]
)
def test_a_grooves_tempo_is_read_without_bias(tempo):
    song = make_song(tempo, "CFGC" * round(tempo / 30))
    settled = [beat for beat in beats_of(song.blocks(5)) if 6 < beat.time < song.beats[-1] + 0.1]
    assert np.mean([60 / beat.period for beat in settled]) == pytest.approx(tempo, rel=0.003)


@pytest.mark.parametrize("metre", [3, 4])
def test_the_bar_is_counted(metre):
    song = make_song(120, ["C", "Am", "F", "G"] * 3, metre)
    beats = [beat for beat in beats_of(song.blocks(5)) if 8 < beat.time < song.beats[-1]]
    expected = [(abs(song.beats - beat.time).argmin() % metre + 1, metre) for beat in beats]
    assert len(beats) >= 18
    assert [(beat.bar_position, beat.beats_per_bar) for beat in beats] == expected


@pytest.mark.parametrize(("before", "after"), [(100, 130), (140, 105), (120, 126)])
def test_it_locks_again_within_four_seconds_of_a_tempo_step(before, after):
    first, second = make_song(before, "CFGCFG"), make_song(after, "CFGCFGCF")
    step = first.beats[-1] + 60 / before
    samples = np.concatenate(
        [first.samples[: int(step * RATE)], second.samples[int(second.beats[0] * RATE) :]]
    )
    assert (
        f_measure(
            second.beats - second.beats[0] + step, beats_of(blocks_of(samples, RATE)), step + 4
        )
        > 0.95
    )


def test_noise_alone_gives_at_most_two_beats_a_minute_unless_told_never_to_wait():
    """Swells at random times now and then fall in step, so this is a rate over ten minutes."""
    noises = [list(blocks_of(0.1 * roar(30, seed), RATE, [30 * RATE])) for seed in range(20)]
    assert sum(len(beats_of(noise)) for noise in noises) <= 20
    assert len(beats_of(noises[1], music_threshold=-10)) > 20


def test_a_dancer_in_silence_gives_no_beats():
    assert not beats_of(
        blocks_of(np.zeros(10 * RATE), RATE), make_dancer(np.arange(0, 10, 0.5)).frames()
    )


def confidences(samples, start=5):
    return [beat.confidence for beat in heard(samples) if beat.time > start]


@pytest.mark.parametrize("faintly", [3, pytest.param(4, marks=SLOW_TO_HEAR)])
def test_it_is_sure_of_clear_music_a_little_less_of_faint_and_silent_in_a_din(song, faintly):
    clear, faint, drowned = (
        confidences(in_a_roar(song, loudness)) for loudness in (0, faintly, 12)
    )
    assert (len(clear) > 20, len(faint) > 10, drowned) == (True, True, [])
    assert np.mean(clear) > max(0.8, np.mean(faint))


def test_confidence_falls_with_the_signal_if_it_is_told_never_to_wait(song):
    clear, drowned = (
        [beat.confidence for beat in beats_of(blocks, music_threshold=-10) if beat.time > 5]
        for blocks in (blocks_of(in_a_roar(song, loudness), RATE) for loudness in (0, 12))
    )
    assert np.mean(drowned) < 0.5 < 0.9 < np.mean(clear)


def test_it_is_less_sure_where_half_or_double_the_tempo_would_do_as_well():
    """A metronome has a beat that nobody could miss, and nothing to say how it is counted."""
    plain, either = (
        beats_of(blocks_of(metronome(tempo, 1)[0], 16_000))[-3].confidence for tempo in (120, 200)
    )
    assert either < 0.9 < plain


@pytest.fixture(scope="module")
def drowned_drift(song):
    """The song, and then a roar under which the beat speeds up. Gives the sound and the beats."""
    periods = 60 / np.linspace(112, 122, 40)
    truth = np.concatenate([song.beats, song.beats[-1] + np.cumsum(periods)])
    clear = song.samples[: int(song.beats[-1] * RATE)]
    return np.concatenate([clear, 5 * song.samples.std() * roar(21)]), truth


@pytest.mark.parametrize("offset", [0.0, 0.4])
def test_a_dancer_carries_the_beat_through_a_drowned_drift(song, drowned_drift, offset):
    """Even one who has always danced off the beat, since that has been learnt."""
    samples, truth = drowned_drift
    dancer = make_dancer(truth + offset * 60 / 112)
    assert f_measure(truth, heard(samples, dancer.frames()), song.beats[-1]) > 0.85
    assert f_measure(truth, heard(samples), song.beats[-1]) < 0.5


def test_a_dancer_who_goes_on_after_the_music_does_not_keep_the_robot_going(song):
    samples = np.concatenate([song.samples, 0.03 * song.samples.std() * roar(12)])
    dancer = make_dancer(np.arange(song.beats[0], 30, 60 / 112))
    assert times(beats_of(blocks_of(samples, RATE), dancer.frames())).max() < song.duration + 3


@pytest.fixture(scope="module")
def bad_dancers(song):
    take, change = make_dancer(song.beats), dataclasses.replace
    return {
        "still": change(take, positions=0 * take.positions),
        "hidden": change(take, positions=np.nan * take.positions),
        "off-beat": make_dancer(song.beats + 30 / 112),
        "another tempo": make_dancer(song.beats * 0.83),
        "late": change(take, times=take.times + 1),
        "slow": make_dancer(song.beats, frame_rate=5),
    }


ANOTHER_TEMPO = pytest.param(
    "another tempo", marks=falls_short("a dancer's tempo counts until the sound denies it")
)


@pytest.mark.parametrize("fault", ["still", "hidden", "off-beat", "another tempo", "late", "slow"])
def test_a_bad_dancer_is_ignored_in_clear_music(song, bad_dancers, fault):
    assert f_measure(song.beats, heard(song.samples, bad_dancers[fault].frames())) == 1


@pytest.mark.parametrize("fault", ["still", "hidden", "off-beat", ANOTHER_TEMPO, "late", "slow"])
def test_a_bad_dancer_costs_at_most_a_beat_in_noise(song, bad_dancers, fault):
    take, noisy = bad_dancers[fault], in_a_roar(song, 3)
    together = heard(noisy, take.frames(), **NEVER_WAITING)
    was_consulted = times(together).tolist() != times(heard(noisy, **NEVER_WAITING)).tolist()
    assert was_consulted == (fault not in ("still", "hidden"))
    assert f_measure(song.beats, together) > 0.95


@SLOW_TO_HEAR
def test_a_song_under_a_roar_is_followed_within_five_seconds(song):
    assert f_measure(song.beats, heard(in_a_roar(song, 3))) > 0.95


@pytest.mark.parametrize("fault", ["off-beat", "late", "slow", ANOTHER_TEMPO])
def test_a_bad_dancer_does_no_harm_when_the_music_is_barely_heard(song, bad_dancers, fault):
    sounds, take = [in_a_roar(song, 4, seed) for seed in range(3)], bad_dancers[fault]
    alone, together = (
        np.mean([f_measure(song.beats, heard(each, frames, **NEVER_WAITING)) for each in sounds])
        for frames in ((), list(take.frames()))
    )
    assert together > alone - 0.05


def test_features_without_their_evidence_are_followed_too(song):
    """As they are when another program publishes them."""
    listener, tracker = (
        make_audio_tempo(Settings().audio_tempo),
        BeatTracker(Settings().beat_tracker),
    )
    features = (each for block in song.blocks(5) for each in listener.process(block))
    bare = (dataclasses.replace(each, evidence=np.zeros(0)) for each in features)
    assert f_measure(song.beats, [beat for each in bare for beat in tracker.hear(each)]) == 1


@pytest.mark.parametrize("count", [15, 25, 32])
def test_a_kinect_of_any_kind_helps_alike_whatever_its_joints_are_called(
    song, drowned_drift, count
):
    samples, truth = drowned_drift
    take = make_dancer(truth)
    positions = take.positions[:, np.arange(count) % 15]
    named, numbered = (
        heard(samples, Take(take.times, positions, names).frames())
        for names in (azure.JOINTS[:count], tuple(map(str, range(count))))
    )
    assert named == numbered
    assert f_measure(truth, named, song.beats[-1]) > 0.85


@pytest.mark.parametrize("rate", [8000, 11_025])
def test_a_low_sample_rate_gives_the_same_beats_in_noise(song, rate):
    beats = beats_of(blocks_of(soxr.resample(in_a_roar(song, 1), RATE, rate), rate))
    assert f_measure(song.beats, beats) == 1
