"""The fine spectrum's inputs, on sounds whose notes are known."""

import numpy as np
import pytest

from robot_dancer.beat.network.network_input import band_spectra
from robot_dancer.beat.network.partials import Partials

RATE = 16_000
STARTS_UNDER_1_KHZ, TREBLE_CHROMA, TEMPERAMENT = [24, 36], slice(84, 96), -2


def tune_in_noise(keys, decibels):
    """Sine notes of half a second, with soft attacks, so many dB over white noise."""
    hertz = np.repeat(440 * 2 ** ((np.array(keys) - 69) / 12), RATE // 2)
    notes = np.sqrt(2) * np.sin(2 * np.pi * np.cumsum(hertz) / RATE)
    noise = np.random.default_rng(0).standard_normal(len(notes))
    return (0.01 * (noise + 10 ** (decibels / 20) * notes)).astype(np.float32)


def test_notes_10_db_under_noise_show_their_starts_and_their_names():
    keys = [69, 76, 72, 79, 71, 77] * 2
    rows = Partials().process(tune_in_noise(keys, -10))
    by_pair = rows[25:125, STARTS_UNDER_1_KHZ].sum(axis=1).reshape(-1, 25).mean(axis=0)
    assert by_pair[:12].argmax() in (2, 3, 4, 5)  # steps of 40 ms after each note starts
    named = [rows[round(12.5 * n) + 9, TREBLE_CHROMA].argmax() for n in range(len(keys))]
    assert named == [key % 12 for key in keys]


@pytest.mark.parametrize("cents", [0, 40])
def test_notes_on_a_scale_of_any_pitch_differ_from_notes_on_none(cents):
    rng = np.random.default_rng(0)
    keys = rng.integers(70, 84, 30) + cents / 100
    on, off = (
        Partials().process(tune_in_noise(each, -5))[150:, TEMPERAMENT].mean()
        for each in (keys, keys + np.arange(30) * 0.38 % 1)
    )
    assert on > off + 0.5


def test_gain_changes_nothing_and_silence_is_finite():
    sound = tune_in_noise([60, 64], 0)
    assert Partials().process(sound * 30) == pytest.approx(Partials().process(sound), abs=0.01)
    assert np.isfinite(Partials().process(0 * sound)).all()


@pytest.mark.parametrize("samples", [0, 831, 832, 1471, 1472])
def test_a_step_is_ready_with_its_second_frame_and_no_later(samples):
    sound = np.zeros(samples, np.float32)
    assert len(Partials().process(sound)) == len(band_spectra().process(sound)) // 2
