import numpy as np
import pytest
import soxr
from scipy import signal

from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat import Beat
from robot_dancer.settings import Settings
from robot_dancer.song import Note
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.closed_loop import closed_loop
from tests.support.music import f_measure


def test_a_new_plan_replaces_the_old_from_its_start():
    own = OwnSound()
    own.moves(np.arange(5.0), np.arange(5.0)[:, None] * (3, 4))
    own.moves(np.arange(2.0, 5), np.zeros((3, 2)))
    assert own.speeds(np.array([-1, 1, 3, 9])) == pytest.approx([0, 5, 0, 0])


def test_through_its_own_voice_and_gears_it_follows_a_new_song_and_stops_with_it():
    first, second = make_song(100, ["C", "G"] * 2), make_song(126, ["F#m", "D"] * 4)
    music = soxr.resample(np.concatenate([first.samples, second.samples]), RATE, 16_000)
    rng, end = np.random.default_rng(0), first.duration + second.duration
    gears = signal.sosfilt(
        signal.butter(2, (900, 3200), "band", fs=16_000, output="sos"), rng.standard_normal(50_000)
    )
    room = np.append(music, 0.001 * rng.standard_normal(9 * 16_000))
    events = closed_loop(room, Settings().hearing_itself(), gears, music.std(), music.std())
    beats, notes = ([event for event in events if isinstance(event, kind)] for kind in (Beat, Note))
    assert f_measure(first.duration + second.beats, beats, start=first.duration + 6) > 0.9
    assert {note.pitch % 12 for note in notes if end - 6 < note.time < end} == {6, 2}
    assert max(beats[-1].time, notes[-1].time) < end + 4
