import json

import numpy as np
import pytest
import soundfile

from robot_dancer.audio.recording import Recording
from robot_dancer.chain import perform, track_key
from robot_dancer.files import read_chord_network
from robot_dancer.harmony import Chord, Key
from robot_dancer.harmony.decoding import analyse
from robot_dancer.settings import Settings
from robot_dancer.synthetic.song import RATE, make_song

IN_D = ["D", "G", "A", "D", "Bm", "G", "A", "D"]
IN_F_MINOR = ["Fm", "Bbm", "C", "Fm", "Db", "Bbm", "C", "Fm"]


@pytest.mark.parametrize("method", ["default", "sumi"])
@pytest.mark.parametrize(("chords", "key"), [(IN_D, "D major"), (IN_F_MINOR, "F minor")])
def test_cadences_give_their_key(method, chords, key):
    settings = Settings().changed("chord_classifier", method=method)
    assert track_key(make_song(140, chords).blocks(5), settings).label == key


def test_a_change_of_key_is_followed():
    song = make_song(140, IN_D * 2 + IN_F_MINOR * 2)
    (_, first), (change, second) = analyse(Recording(song.blocks(5)), read_chord_network()).keys
    assert (first.label, second.label) == ("D major", "F minor")
    assert change == pytest.approx(song.beats[64], abs=5)
    chords = [event for event in perform(song.blocks(5)) if isinstance(event, Chord)]
    for time, key in ((song.beats[60], first), (song.beats[100], second)):
        assert next(Key(c.key_tonic, c.key_mode) for c in chords if c.end > time) == key


def test_the_command_writes_keys_that_evaluate_scores(command, tmp_path):
    soundfile.write(tmp_path / "song.wav", make_song(140, IN_D).samples, RATE)
    soundfile.write(tmp_path / "rest.wav", np.zeros(RATE), RATE)
    assert command("key", tmp_path / "rest.wav")[1] == "X\n"
    command("key", tmp_path / "song.wav", "-o", tmp_path / "found")
    assert (tmp_path / "found" / "song.key").read_text() == "D major\n"
    for truth, scores in (("D:maj", [1, 1]), ("Bm", [0, 0.3])):
        (tmp_path / "song.key").write_text(truth)
        for found in (tmp_path / "song.wav", tmp_path / "found"):
            (report,) = json.loads(
                command("evaluate", "key", found, "--truth", tmp_path, "--json")[1]
            )
            assert list(report["scores"].values()) == scores
