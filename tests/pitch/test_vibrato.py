import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot_dancer.chain import track_pitches
from tests.support.music import blocks_of, played, sung

RATE = 16_000
TUNE = [66, 69, 68, 73, 71, 71, 62, 64]


def keys_of(sound, *, live):
    notes = track_pitches(blocks_of(sound, RATE, [RATE]), live=live).notes()
    return [note.key for note in notes]


@pytest.mark.parametrize(("cents", "hertz"), [(70, 5.5), (100, 5), (120, 6.5)])
def test_each_sung_note_is_one_note(cents, hertz):
    assert keys_of(sung(TUNE, cents, hertz), live=False) == TUNE


def test_live_adds_a_few_while_it_finds_the_centre():
    roll = track_pitches(blocks_of(sung(TUNE, 70), RATE), live=True)
    assert [note.key for note in roll.notes() if note.end - note.start > 0.3] == TUNE
    assert len(roll.notes()) <= 12


def test_a_singer_over_a_chord_leaves_the_chord_whole():
    voice = sung([73, 77, 78], 100)  # on none of the chord's overtones
    sound = voice + played([(0, 3.3, key) for key in (48, 52, 55)], len(voice) / RATE)
    assert sorted(keys_of(sound, live=False)) == [48, 52, 55, 73, 77, 78]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("keys", [[64, 65] * 8, [72, 74] * 8, list(range(60, 72))])
def test_trills_and_runs_keep_their_notes(keys, live):
    notes = [(0.3 + 0.1 * n, 0.4 + 0.1 * n, key) for n, key in enumerate(keys)]
    assert keys_of(played(notes, 2.2), live=live) == keys


@settings(max_examples=3)
@given(size=st.integers(300, 20_000))
def test_live_holding_does_not_depend_on_the_block_size(size):
    sound = sung(TUNE[:2], 100)
    cut, whole = (track_pitches(blocks_of(sound, RATE, [n]), live=True) for n in (size, 10**6))
    np.testing.assert_array_equal(cut.sounding, whole.sounding)
