from itertools import groupby

import numpy as np
import pytest

from robot_dancer.audio.scale import hertz
from robot_dancer.chain import perform
from robot_dancer.harmony.chord import TRIADS
from robot_dancer.settings import Settings, SingerSettings
from robot_dancer.song import Note, Singer
from robot_dancer.song.voice import LEVEL, Voice
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.music import announced, blocks_of, chord_before, played


def test_the_harmony_line_moves_by_small_steps_within_the_chords_and_its_range():
    singer, pitches = Singer(SingerSettings(line="harmony")), []
    for count, index in enumerate(np.random.default_rng(0).integers(24, size=300)):
        beat = announced(1 + count / 2, 0.5)
        singer.hear(chord_before(beat, TRIADS[index].label))
        pitches.append(singer.process(beat)[0].pitch)
        assert pitches[-1] % 12 in TRIADS[index].tones
    assert abs(np.diff(pitches)).max() <= 3
    assert 57 <= min(pitches) < max(pitches) <= 76


def test_the_melody_that_it_hears_is_sung_in_its_range_on_the_eighths():
    band, tune = make_song(100, "CCCCC"), [84, 83, 79, 81, 77, 79]
    notes = [(time, time + 1.15, key) for time, key in zip(band.beats[8::2], tune, strict=True)]
    sound = band.samples + 1.5 * played(notes, band.duration + 1, rate=RATE)[: len(band.samples)]
    events = perform(blocks_of(sound, RATE, [882]), (), Settings().changed("singer", line="melody"))
    sung = [
        e for e in events if isinstance(e, Note) and band.beats[8] + 0.1 < e.time < band.beats[-1]
    ]
    assert [pitch for pitch, _ in groupby(note.pitch for note in sung)] == [
        key - 12 for key in tune
    ]
    assert all(
        abs((note.time - 0.15) % 0.3 - 0.15) < 0.04 and note.decided_at < note.time for note in sung
    )


def test_the_voice_sings_the_pitch_and_the_vowel_at_the_time_in_any_blocks():
    def sing(size):
        voice = Voice(16_000)
        for time, word in ((0.25, "4 a"), (0.75, "S i")):
            voice.sing(Note(time, 0, 0.6, 62, 100, word))
        return np.concatenate([voice.render(at / 16_000, size) for at in range(0, 24_000, size)])

    sound = sing(24_000)
    assert (sound == sing(300)).all()
    assert not sound[:4000].any()
    assert sound[6000:11_000].std() == pytest.approx(LEVEL, rel=0.1)
    ah, ee = (
        abs(np.fft.rfft(sound[at : at + 4000] * np.hanning(4000), 16_000)) for at in (6000, 15_000)
    )
    assert (ee.argmax(), ah.argmax()) == pytest.approx(hertz(62) * np.array([1, 3]), rel=0.01)
