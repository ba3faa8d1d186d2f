import numpy as np
import pytest

from robot_dancer.chain import perform
from robot_dancer.files import read_chord_network
from robot_dancer.harmony import Chord, Harmony
from robot_dancer.harmony.chord import CLASSES
from robot_dancer.harmony.predictor import ChordPredictor
from robot_dancer.robot import STAND, Trajectory
from robot_dancer.settings import Settings
from robot_dancer.song import Note
from robot_dancer.synthetic.song import make_song


def sure_of(label):
    return np.eye(25)[CLASSES.index(Harmony.from_label(label))]


def test_habit_expects_a_change_at_the_bar_line_and_the_keys_usual_one():
    predictor = ChordPredictor(read_chord_network().progressions)
    predictor.set_key(np.eye(24)[0])
    for position in (1, 2):
        predictor.add(sure_of("G"), position)
    fourth_beat, downbeat = predictor.coming(sure_of("G"), [3, 4, 1])
    assert (CLASSES[fourth_beat.argmax()].label, CLASSES[downbeat.argmax()].label) == (
        "G:maj",
        "C:maj",
    )


@pytest.mark.parametrize(
    ("tempo", "loop"), [(112, ["C", "Am", "F", "G"]), (132, ["Dm", "Ab", "E", "Bb"])]
)
def test_from_the_second_round_the_move_and_the_note_change_on_the_chords_first_beat(
    repertoire, tempo, loop
):
    song = make_song(tempo, loop * 3)
    events = list(perform(song.blocks(), (), Settings().changed("choreographer", phrasing="chord")))
    plans, notes = ([e for e in events if isinstance(e, kind)] for kind in (Trajectory, Note))
    for time, chord in list(zip(song.beats[::4], song.chords, strict=True))[4:]:
        pose = next(plan for plan in reversed(plans) if plan.times[0] < time).at(np.array([time]))[
            0
        ]
        distances = {
            label: np.linalg.norm(STAND + 0.92 * (move.keys[0] - STAND) - pose)
            for label, move in repertoire.moves.items()
            if Harmony.from_label(label) in song.chords
        }
        assert min(distances, key=distances.get) == chord.label, time
        assert min(notes, key=lambda note: abs(note.time - time)).pitch % 12 == chord.root


def test_a_wrong_prediction_is_mended_by_the_next_beat():
    song = make_song(100, ["C", "Am", "F", "G"] * 2 + ["C", "Eb", "F"])
    events, surprise = (
        list(perform(song.blocks(), (), Settings().changed("choreographer", phrasing="chord"))),
        song.beats[36],
    )
    before = [e for e in events if isinstance(e, Chord) and e.decided_at < surprise - 0.3][-1]
    assert (before.next_harmony.label, before.next_time) == (
        "A:min",
        pytest.approx(surprise, abs=0.05),
    )
    assert (before.harmony.bass, before.key_mode, before.next_confidence > 0.6) == (
        0,
        "major",
        True,
    )
    sung = [e.pitch % 12 for e in events if isinstance(e, Note) and 0 < e.time - surprise + 0.1 < 2]
    assert sung == [9, 3, 3, 3]
