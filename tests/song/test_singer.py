import pytest

from robot_dancer import RobotDancerError
from robot_dancer.settings import SingerSettings
from robot_dancer.song import Evy1, Note, Singer
from robot_dancer.song.evy1 import lyrics_message
from tests.support.music import announced, chord_before


def sung(*notes):
    voice = Evy1()
    for note in notes:
        voice.sing(note)
    return voice.due()


@pytest.mark.parametrize(
    ("label", "pitch", "word"), [("A:min", 57, "4 a"), ("C", 60, "d o"), ("G", 67, "s o")]
)
def test_the_root_is_sung_on_the_beat_to_its_name(label, pitch, word):
    singer, beat = Singer(SingerSettings()), announced(3.0, 0.5)
    singer.hear(chord_before(beat, label))
    (note,) = singer.process(beat)
    assert (note.time, note.pitch, note.phonemes) == (3.0, pitch, word)


def test_no_chord_or_a_stale_one_is_not_sung():
    singer, beat = Singer(SingerSettings()), announced(3.0, 0.5)
    assert not singer.process(beat)
    singer.hear(chord_before(beat, "C"))
    assert not singer.process(announced(30.0, 0.5))


def test_lyrics_are_the_bytes_of_yamahas_format():
    assert lyrics_message(["4 a", "4 a"]).hex() == "F0 43 79 09 00 50 10 34 20 61 2C 34 20 61 00 F7"
    with pytest.raises(RobotDancerError, match="eVY1 symbols"):
        lyrics_message(["ら"])


def test_lyrics_go_ahead_of_their_note_and_only_when_they_change():
    messages = sung(
        *(Note(time, 0, 0.4, 60, 100, word) for time, word in [(1, "a"), (2, "a"), (3, "o")])
    )
    assert [time for time, message in messages if message.type == "sysex"] == pytest.approx(
        [0.85, 2.85]
    )
    assert {message.channel for _, message in messages if message.type != "sysex"} == {0}


def test_a_phrase_is_sent_once_and_again_after_a_dropped_note():
    words = ("a", "i", "M", "e")
    notes = [Note(n + 1, 0, 0.4, 60, 100, words[n], words[n + 1 :]) for n in (0, 1, 3)]
    texts = [bytes(message.data[6:-1]) for _, message in sung(*notes) if message.type == "sysex"]
    assert texts == [b"a,i,M,e", b"e"]


def test_one_note_sounds_at_a_time():
    messages = sung(Note(1, 0, 5, 60, 100), Note(1.5, 0, 0.4, 62, 100))
    order = [("note_on", 60), ("note_off", 60), ("note_on", 62), ("note_off", 62)]
    assert [(message.type, message.note) for _, message in messages] == order
