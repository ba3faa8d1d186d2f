import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot_dancer.audio.note_spectra import NoteSpectra
from robot_dancer.audio.tuning_ahead import in_each_tuning, with_tuning
from robot_dancer.chain import track_chords, track_pitches
from robot_dancer.settings import Settings
from tests.support import rhythms
from tests.support.music import blocks_of, played, sung

RATE = 16_000
TRIADS = {
    "G:maj": (31, 55, 59, 62), "B:maj": (35, 59, 63, 66), "C:maj": (36, 60, 64, 67),
    "A:min": (33, 57, 60, 64), "F:maj": (41, 57, 60, 65),
}  # fmt: skip
SONG = ["A:min", "F:maj", "C:maj", "G:maj"]


def chords(labels, cents, seconds=2):
    notes = [
        (n * seconds, (n + 1) * seconds, key)
        for n, each in enumerate(labels)
        for key in TRIADS[each]
    ]
    return played(notes, len(labels) * seconds, cents)


def labels_at(sound, times, method="default", *, live):
    choice = Settings().changed("chord_classifier", method=method)
    spans = list(track_chords(blocks_of(sound, RATE, [RATE]), choice, live=live))
    return [next(span.label for span in spans if span.end > time) for time in times]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("first", "pause", "second"), [(35, 0, -32), (-40, 0, 30), (35, 0, -45), (47, 2, -47)]
)
def test_each_song_has_its_own_tuning(first, pause, second, live):
    sound = np.concatenate([chords(SONG, first), np.zeros(pause * RATE), chords(SONG, second)])
    middles = np.arange(1.5, 8, 2)
    assert labels_at(sound, [*middles, *(middles + 8 + pause)], live=live) == SONG * 2


def test_so_it_has_in_the_papers_methods():
    sound = np.concatenate([chords(SONG[:2], 35), chords(SONG[2:], -32)])
    assert labels_at(sound, [1, 3, 5, 7], "sumi", live=False) == SONG
    roll = track_pitches(blocks_of(sound, RATE), method="nmf")
    assert roll.tuning[[50, 350, 450, 750]] == pytest.approx([35, 35, -32, -32], abs=4)
    assert roll.sounding[700, np.array(TRIADS["G:maj"][1:]) - 21].all()


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(("label", "cents"), [("G:maj", 30), ("G:maj", 35), ("B:maj", -47)])
def test_a_held_chord_on_the_overtones_of_the_mains_has_no_gaps(label, cents, live):
    root, *others = TRIADS[label]
    sound = played([(0, 8, root)], 8, cents) + 0.25 * played([(0, 8, k) for k in others], 8, cents)
    assert set(labels_at(sound, np.arange(1, 7.5, 0.05), live=live)) == {label}


def test_hum_after_a_song_in_its_tuning_is_no_chord():
    song, hum = chords(SONG, 35), rhythms.hum(50, seconds=4)
    sound = np.concatenate([song, 0.05 * hum * song.std() / hum.std()])
    assert set(labels_at(sound, np.arange(9, 12, 0.1), live=True)) == {"N"}


@pytest.mark.parametrize("cents", [50, 70, 90])
def test_a_vibrato_does_not_pull_the_scale_to_the_quarter_tone(cents):
    sound = sung([60, 64, 67, 57], cents)
    assert abs(NoteSpectra(400).process(sound)[1][:, 1]).max() < 0.1
    assert max(abs(tuning) for _, tuning in with_tuning([sound])) < 0.1


TWO_SONGS = np.concatenate([chords(SONG[:2], 35, 1), chords(SONG[2:], -32, 1)])


@settings(max_examples=5)
@given(size=st.integers(700, 40_000))
def test_following_does_not_depend_on_the_block_size(size):
    spectra, blocks = NoteSpectra(1280), np.split(TWO_SONGS, range(size, len(TWO_SONGS), size))
    facts = np.concatenate([spectra.process(block)[1] for block in blocks])
    np.testing.assert_array_equal(facts, NoteSpectra(1280).process(TWO_SONGS)[1])
    np.testing.assert_array_equal(np.concatenate([s for s, _ in with_tuning(blocks)]), TWO_SONGS)


def test_stretches_join_with_no_frame_lost_or_doubled():
    frames, tuning = in_each_tuning(TWO_SONGS, RATE, 500, lambda sound, _: sound[::500])
    np.testing.assert_array_equal(frames, TWO_SONGS[::500])
    assert np.flatnonzero(np.diff(tuning)) * 500 / RATE == pytest.approx([2], abs=0.2)
