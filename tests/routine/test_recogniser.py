"""The recogniser on made-up tunes, which share their instruments and drums, in a noisy hall."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import soxr
from hypothesis import given, settings
from hypothesis import strategies as st

from robot_dancer.audio import AudioBlock
from robot_dancer.chain import rehearse
from robot_dancer.evaluation.degrade import in_room, with_noise
from robot_dancer.routine.recognition.fingerprint import take_fingerprint
from robot_dancer.routine.recognition.recogniser import Recogniser
from robot_dancer.synthetic import make_song

RATE, NOTE, SECONDS = 16_000, 0.25, 24


@cache
def tune(seed, speed=1.0):
    """Three voices of random eighth notes. A speed changes the tempo, and not the pitch."""
    rng, size = np.random.default_rng(seed), round(NOTE * RATE / speed)
    times = np.arange(size, dtype=np.float32) / RATE
    keys = rng.integers((40, 60, 75), (60, 75, 95), (round(SECONDS / NOTE), 3))
    phases = (2 * np.pi * 440 * 2 ** ((keys[..., None] - 69) / 12)).astype(np.float32) * times
    notes = sum(np.sin(n * phases) / n for n in (1, 2, 3)).sum(axis=1)
    return (0.05 * notes * np.exp(-times / 0.1) * np.minimum(1, 300 * times)).ravel()


def cut(samples, start, end):
    return samples[round(start * RATE) : round(end * RATE)]


def in_hall(samples, snr=0):
    """The reverberation is 6 dB above the direct sound, and lasts 0.8 s."""
    rng = np.random.default_rng(0)
    response = rng.standard_normal(RATE) * 10 ** (-3 * np.arange(RATE) / RATE / 0.8)
    response[0] = np.linalg.norm(response) / 2
    rumble = np.convolve(rng.standard_normal(10 * RATE), np.ones(4))
    return with_noise(in_room(samples, response), rumble, snr, seed=0)


@pytest.fixture(scope="module")
def songs():
    verse, chorus, ending = (cut(tune(seed), 0, 6) for seed in (3, 4, 5))
    sounds = {"a": tune(1), "b": tune(2), "repeats": np.concatenate([verse, chorus, verse, ending])}
    routine = rehearse(make_song(120, "CG").blocks())
    return [
        (replace(routine, name=name), take_fingerprint([AudioBlock(0, RATE, samples)]))
        for name, samples in sounds.items()
    ]


@pytest.fixture(scope="module")
def hear(songs):
    return lambda *parts: Recogniser(songs).process(AudioBlock(0, RATE, np.concatenate(parts)))


def between(places, start, end=np.inf):
    found = [place for place in places if start <= place.time < end]
    assert found
    return found


def assert_follows(places, song, start, speed=1.0):
    """`start` is when the song would have begun. The hall alone would make it 50 ms late."""
    assert {place.song for place in places} == {song}
    errors = [place.position / speed - (place.time - start) for place in places]
    assert np.abs(errors).max() < 0.03


def test_a_song_is_joined_in_its_middle_within_three_seconds(hear):
    assert_follows(between(hear(in_hall(cut(tune(2), 9.13, 16))), 3), "b", -9.13)


@pytest.mark.parametrize("speed", [0.94, 1.022, 1.06])
@pytest.mark.parametrize("key_lock", [False, True])
def test_another_speed_is_followed_with_or_without_the_pitch(hear, speed, key_lock):
    played = tune(1, speed) if key_lock else soxr.resample(tune(1), RATE * speed, RATE)
    places = between(hear(in_hall(cut(played, 4, 11), snr=5)), 4)
    assert_follows(places, "a", -4, speed)
    assert places[-1].speed == pytest.approx(speed, abs=0.004)
    assert places[-1].transposition == pytest.approx(12 * np.log2(speed) * (not key_lock), abs=0.15)


def test_a_pause_a_skip_and_the_next_song_are_followed(hear):
    parts = [cut(tune(1), 0, 5), np.zeros(4 * RATE), cut(tune(1), 5, 10), cut(tune(1), 17, 22)]
    places = hear(in_hall(np.concatenate([*parts, cut(tune(2), 0, 5)]), snr=5))
    assert_follows(between(places, 2.5, 5), "a", 0)
    assert {place.song for place in between(places, 7.5, 9)} == {""}
    assert_follows(between(places, 11.5, 14), "a", 4)
    assert_follows(between(places, 16.5, 19), "a", -3)
    assert_follows(between(places, 21.5), "b", 19)


def test_a_repeat_is_taken_for_the_first_time_until_what_follows_settles_it(hear):
    places = hear(in_hall(np.concatenate([cut(tune(3), 1, 6), cut(tune(5), 0, 6)]), snr=5))
    assert_follows(between(places, 2.5, 5), "repeats", -1)
    assert not any(place.settled for place in between(places, 0, 5))
    assert_follows(between(places, 7.5), "repeats", -13)
    assert places[-1].settled


def test_a_repeat_that_was_reached_in_order_is_not_left_for_the_first_time(hear):
    places = hear(in_hall(np.concatenate([cut(tune(4), 1, 6), cut(tune(3), 0, 6)]), snr=5))
    assert_follows(between(places, 2.5), "repeats", -7)
    assert all(place.settled for place in between(places, 3))


def test_other_music_of_the_same_band_and_tempo_noise_and_silence_are_no_song(hear):
    noise = np.random.default_rng(1).standard_normal(4 * RATE) / 10
    places = hear(cut(tune(7), 0, 10), in_hall(cut(tune(8), 0, 10)), noise, np.zeros(2 * RATE))
    assert {place.song for place in places} == {""}


@settings(max_examples=4)
@given(st.lists(st.integers(1, 9000), min_size=1, max_size=4).filter(lambda n: sum(n) > 400))
def test_neither_the_blocks_size_nor_later_sound_changes_a_place(songs, sizes):
    samples = soxr.resample(in_hall(cut(tune(1), 3, 7), snr=5), RATE, 22_050)
    whole = Recogniser(songs).process(AudioBlock(50, 22_050, samples))
    recogniser, places = Recogniser(songs), []
    edges = np.cumsum([0, *sizes * 200])
    for start, end in zip(edges, edges[1:][edges[1:] < 3.5 * 22_050], strict=False):
        block = AudioBlock(50 + start / 22_050, 22_050, samples[start:end])
        places += (new := recogniser.process(block))
        assert all(place.time > block.time for place in new)
    assert places[-1].song == "a"
    assert places == whole[: len(places)]


def test_after_time_goes_back_the_song_is_found_again(songs):
    recogniser = Recogniser(songs)
    recogniser.process(AudioBlock(100, RATE, cut(tune(1), 0, 3)))
    places = recogniser.process(AudioBlock(0, RATE, cut(tune(2), 2, 5)))
    assert places[0].song == ""
    assert_follows(between(places, 2.5), "b", -2)
