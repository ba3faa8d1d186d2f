"""What people try first, and what a room sounds like between songs."""

import numpy as np
import pytest

from robot_dancer.chain.beats import annotate_beats
from tests.support import rhythms
from tests.support.music import beats_of, blocks_of, f_measure


def live(sound):
    return beats_of(blocks_of(sound, rhythms.RATE, [80_000]))


def offline(sound):
    return annotate_beats(blocks_of(sound, rhythms.RATE, [80_000]))


both_methods = pytest.mark.parametrize("find", [live, offline])


@both_methods
@pytest.mark.parametrize(
    ("make", "kind"),
    [
        (rhythms.hum, 50),
        (rhythms.hum, 60),
        (rhythms.applause, 8),
        (rhythms.applause, 40),
        (rhythms.crowd_in_a_hall, 15),
        (rhythms.crowd_in_a_hall, 4),
    ],
)
def test_a_room_with_no_music_gives_at_most_two_beats_a_minute(find, make, kind):
    assert len(find(make(kind, seconds=30))) <= 1


@both_methods
@pytest.mark.parametrize("tempo", [50, 63, 80, 120, 168, 200, 220])
def test_a_metronome_is_followed_within_four_seconds(find, tempo):
    sound, truth = rhythms.metronome(tempo)
    first_due = truth[truth > rhythms.FIRST_BEAT + 4][0]
    assert f_measure(truth, find(sound), start=first_due - 0.1) == 1


@both_methods
@pytest.mark.parametrize(("tempo", "metre"), [(80, 4), (132, 4), (100, 3), (180, 3)])
def test_a_metronomes_accent_is_the_downbeat(find, tempo, metre):
    sound, truth = rhythms.metronome(tempo, metre, seconds=18)
    beats = [beat for beat in find(sound) if 8 < beat.time < truth[-1]]
    expected = [np.argmin(abs(truth - beat.time)) % metre + 1 for beat in beats]
    assert len(beats) > 10
    assert [beat.bar_position for beat in beats] == expected


@both_methods
@pytest.mark.parametrize(("tempo", "bar"), [(150, "K..s."), (112, "K.sKs"), (132, "K.s.K.s")])
def test_the_beat_is_held_in_any_metre(find, tempo, bar):
    sound, truth = rhythms.odd_metre(tempo, bar)
    assert f_measure(truth, find(sound)) > 0.95


@both_methods
@pytest.mark.parametrize("tempo", [50, 56, 66])
def test_a_slow_six_eight_is_counted_in_threes(find, tempo):
    """Its dotted quarters or its eighths will do, but not pairs of eighths."""
    sound, truth = rhythms.six_eight(tempo)
    beats = [beat for beat in find(sound) if 5 < beat.time < truth[-1]]
    assert {round(beat.period * tempo / 20) for beat in beats} <= {1, 3}
    assert all(
        min(abs(beat.time - each) for beat in beats) < 0.07 for each in truth[truth > 6][:-1]
    )


@both_methods
@pytest.mark.parametrize("tempo", [170, 190, 210])
def test_fast_swing_is_not_halved(find, tempo):
    sound, truth = rhythms.swing(tempo)
    assert f_measure(truth, find(sound)) > 0.9
