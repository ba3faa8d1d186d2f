import numpy as np
import pytest

from robot_dancer.chain import track_pitches
from tests.support.music import blocks_of, played

RATE = 16_000
either_way = pytest.mark.parametrize("live", [False, True])


def sine(frequency, seconds=1.0):
    return 0.3 * np.sin(2 * np.pi * frequency * np.arange(round(seconds * RATE)) / RATE)


@either_way
def test_each_tone_in_the_pianos_range_is_one_pitch_at_its_own_frequency(live):
    tones = [27.5, 50, 60, 100, 452.9, 1000, 4186, *np.geomspace(29, 4100, 23)]
    sound = np.concatenate([sine(tone) for tone in tones])
    sound += np.random.default_rng(0).normal(0, 0.01, len(sound))
    rows = track_pitches(blocks_of(sound, RATE), live=live).frequencies()
    for second, tone in enumerate(tones):
        heard = np.array(rows[100 * second + 35 : 100 * second + 85])
        assert heard == pytest.approx(np.full((50, 1), tone), abs=0.3 + tone / 1000)


def test_a_tone_is_one_note_that_starts_and_ends_with_it():
    sound = np.concatenate([np.zeros(RATE), sine(100, 2), np.zeros(RATE)])
    (note,) = track_pitches(blocks_of(sound, RATE)).notes()
    assert note == pytest.approx((1, 3, 43), abs=0.1)


@either_way
def test_a_loud_tone_hides_no_quiet_note(live):
    quiet = played([(0, 1, 72)], 1)
    sound = sine(110) + 0.04 * quiet / abs(quiet).max()
    assert track_pitches(blocks_of(sound, RATE), live=live).sounding[30:60, 72 - 21].all()
