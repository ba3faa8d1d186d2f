import json

import mido
import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from robot_dancer.audio.scale import KEYS, LOWEST, hertz
from robot_dancer.chain import track_pitches
from robot_dancer.chain.factories import make_pitch_tracker
from robot_dancer.files import read_pitches
from robot_dancer.files.annotations.pitches import read_notes, write_notes
from robot_dancer.pitch import HeardNote
from robot_dancer.settings import PitchTrackerSettings
from robot_dancer.settings.pitch import PITCH_METHODS
from tests.support.music import blocks_of, played
from tests.support.system import assert_one_line

CHORDS = ((50, 66, 69), (55, 64, 71), (45, 61, 67), (53, 62, 70))
NOTES = [HeardNote(0.5 + n, 1.4 + n, key) for n, chord in enumerate(CHORDS) for key in chord]
SOUND = played(NOTES, 5)

every_way = pytest.mark.parametrize(
    "way", [*({"method": m} for m in PITCH_METHODS), {"live": True}], ids=[*PITCH_METHODS, "live"]
)


def heard(samples, rate=16_000, **way):
    return track_pitches(blocks_of(samples, rate), **way)


def agreement(first, second):
    return 2 * (first & second).sum() / (first.sum() + second.sum())


def truth():
    rows = np.zeros((500, len(KEYS)), bool)
    for start, end, key in NOTES:
        rows[round(100 * start) : round(100 * end), key - LOWEST] = True
    return rows


@every_way
def test_chords_are_heard_and_forty_cents_of_tuning_change_nothing(way):
    in_tune = heard(SOUND, **way).sounding
    least = {"lha": 0.4, "nmf": 0.8, "oc-lha": 0.8}.get(way.get("method"), 0.92)
    assert agreement(in_tune, truth()) > least
    for cents in (-40, 40):
        roll = heard(played(NOTES, 5, cents), **way)
        assert agreement(roll.sounding, in_tune) > (0.85 if way == {"method": "lha"} else 0.95)
        assert roll.tuning[-1] == pytest.approx(cents, abs=5)


@every_way
@pytest.mark.parametrize("level", [0, 1e-5])
def test_silence_has_a_row_every_10_ms_and_no_pitches(way, level):
    roll = heard(level * np.random.default_rng(0).standard_normal(44_100), 44_100, **way)
    assert roll.times == pytest.approx(np.arange(100) / 100)
    assert not roll.sounding.any()


def test_note_times_do_not_drift():
    late = np.concatenate([np.zeros(120 * 44_100, np.float32), played(NOTES, 5, rate=44_100)])
    notes = [note for note in heard(late, 44_100).notes() if note.end - note.start > 0.3]
    found = sorted(notes, key=lambda note: (round(note.start - 0.5), note.key))
    assert np.array(found) == pytest.approx(np.array(NOTES) + np.array([120, 120, 0]), abs=0.05)


def live_frames(samples, sizes):
    tracker = make_pitch_tracker(PitchTrackerSettings())
    return [each for block in blocks_of(samples, 16_000, sizes) for each in tracker.process(block)]


@settings(max_examples=6)
@given(sizes=st.lists(st.integers(50, 9000), min_size=1, max_size=4), end=st.integers(9000, 40_000))
def test_live_pitches_depend_on_neither_the_future_nor_the_block_size(sizes, end):
    (whole,), parts = live_frames(SOUND, [10**6]), live_frames(SOUND[:end], sizes)
    for name in ("salience", "sounding", "bass", "tuning"):
        early = np.concatenate([getattr(part, name) for part in parts])
        assert (early == getattr(whole, name)[: len(early)]).all()


def test_live_pitches_and_their_bass_are_under_100_ms_behind():
    tracker, basses = make_pitch_tracker(PitchTrackerSettings()), []
    for block in blocks_of(played(NOTES, 5, rate=44_100), 44_100, [1764]):
        for pitches in tracker.process(block):
            newest = pitches.time + (len(pitches.bass) - 1) * pitches.frame_period
            assert block.end - newest < 0.1
            if 0.5 < newest < 4.4 and 0.1 < (newest - 0.5) % 1 < 0.8:
                basses.append(pitches.bass[-1, CHORDS[int(newest - 0.5)][0] - LOWEST])
    assert (len(basses) > 50, min(basses) > 0.5) == (True, True)


def test_the_command_writes_f0_midi_and_a_picture_that_evaluate_reads(command, tmp_path):
    soundfile.write(sound := tmp_path / "trio.wav", SOUND, 16_000)
    write_notes(true := tmp_path / "true.mid", NOTES)
    for output in ("out", "trio.mid", "trio.png"):
        assert command("pitches", sound, "-o", tmp_path / output)[0] == 0
    assert command("pitches", sound)[1] == (tmp_path / "out" / "trio.f0").read_text()
    frames = read_pitches(tmp_path / "out" / "trio.f0")
    assert frames.frequencies[100] == pytest.approx(hertz(CHORDS[0]), rel=0.003)
    assert (np.array(Image.open(tmp_path / "trio.png"))[..., 0] < 60).mean() > 0.02
    for found in (sound, tmp_path / "out" / "trio.f0", tmp_path / "trio.mid"):
        (report,) = json.loads(command("evaluate", "pitches", found, "--truth", true, "--json")[1])
        assert report["scores"]["F"] > 0.92
    assert_one_line(command("pitches", sound, "--live", "--method", "nmf"), "whole file")
    assert_one_line(command("pitches", sound, "--method", "oclha"), "oc-lha")


def test_scores_count_missed_and_extra_pitches(command, tmp_path):
    (tmp_path / "true.f0").write_text("0.00\t220\t440\n0.01\t220\n0.02\t330\n")
    (tmp_path / "found.f0").write_text("0.00\t222\n0.01\t220\t880\n0.02\n")
    result = command(
        "evaluate", "pitches", tmp_path / "found.f0", "--truth", tmp_path / "true.f0", "--json"
    )
    scores = json.loads(result[1])[0]["scores"]
    assert (scores["precision"], scores["recall"]) == pytest.approx((2 / 3, 1 / 2), abs=1e-4)


def test_midi_truth_follows_the_pedal_and_leaves_out_drums(tmp_path):
    track = [
        mido.Message("note_on", note=60),
        mido.Message("note_on", note=38, channel=9),
        mido.Message("control_change", control=64, value=127),
        mido.Message("note_on", note=60, velocity=0, time=500),
        mido.Message("control_change", control=64, value=0, time=1500),
    ]
    mido.MidiFile(ticks_per_beat=500, tracks=[mido.MidiTrack(track)]).save(tmp_path / "a.mid")
    assert read_notes(tmp_path / "a.mid") == [(0, 2, 60)]
