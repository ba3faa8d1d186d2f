import io

import mido
import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.beat import Beat
from robot_dancer.files import read_pitches
from robot_dancer.files.annotations.pitches import read_notes, write_notes
from robot_dancer.pitch import HeardNote
from robot_dancer.synthetic.song import RATE

ON, OFF = mido.Message("note_on", note=57), mido.Message("note_off", note=57, time=40)


def midi(*messages):
    """A file whose tick is a millisecond."""
    buffer = io.BytesIO()
    mido.MidiFile(ticks_per_beat=500, tracks=[mido.MidiTrack(messages)]).save(file=buffer)
    return buffer.getvalue()


def controls(*pairs, channel=0):
    return [mido.Message("control_change", control=c, value=v, channel=channel) for c, v in pairs]


def bend(share, **fields):
    return mido.Message("pitchwheel", pitch=round(8192 * share), **fields)


@pytest.mark.parametrize(
    ("messages", "semitones"),
    [
        ([bend(-0.5), ON, OFF], [-1] * 4),
        ([bend(0.5, channel=1), ON, OFF], [0] * 4),
        ([ON, bend(-1, time=20), OFF.copy(time=20)], [0, 0, -2, -2]),
        ([*controls((101, 0), (100, 0), (6, 12)), bend(0.5), ON, OFF], [6] * 4),
        ([bend(-1), *controls((100, 0), (101, 0), (6, 1), (38, 50)), ON, OFF], [-1.5] * 4),
        ([*controls((101, 0), (100, 0), (99, 1), (98, 8), (6, 70)), bend(-1), ON, OFF], [-2] * 4),
        ([*controls((101, 0), (100, 2), (6, 66), (100, 1), (6, 96)), ON, OFF], [2.5] * 4),
        ([bend(-1), *controls((121, 0)), ON, OFF], [0] * 4),
    ],
    ids=["bend", "other channel", "mid-note", "range", "cents", "NRPN", "tuning", "reset"],
)
def test_truth_has_the_pitch_that_a_synthesiser_would_play(tmp_path, messages, semitones):
    (tmp_path / "a").write_bytes(midi(*messages))
    heard = np.concatenate(read_pitches(tmp_path / "a").frequencies)
    assert 12 * np.log2(heard / 220) == pytest.approx(semitones)


PLAIN = midi(mido.MetaMessage("key_signature", key="C", time=100), ON, OFF)


@pytest.mark.parametrize(
    "data",
    [
        PLAIN[:14] + b"XFIH\0\0\0\4abcd" + PLAIN[14:],
        PLAIN + b"XFKM\0\0\0\2ab\x1a\x1a",
        b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + PLAIN,
        PLAIN.replace(b"\xff\x59\2\0\0", b"\xff\x59\2\x14\xff"),
        PLAIN.replace(b"\xff\x59", b"\xff\x4b"),
        PLAIN[:12] + bytes([256 - 25, 40]) + PLAIN[14:],
    ],
    ids=["chunk first", "chunk last", "RIFF", "impossible key", "unknown meta event", "SMPTE"],
)
def test_what_a_player_passes_over_changes_no_note(tmp_path, data):
    (tmp_path / "a.mid").write_bytes(data)
    assert np.array(read_notes(tmp_path / "a.mid")) == pytest.approx(np.array([(0.1, 0.14, 57)]))


def test_a_file_that_was_cut_short_is_refused(tmp_path):
    (tmp_path / "a.mid").write_bytes(PLAIN[:-4])
    with pytest.raises(RobotDancerError, match="corrupt"):
        read_notes(tmp_path / "a.mid")


def beats_at(times, places):
    periods = np.gradient(times)
    return [Beat(t, t, n, periods[n], places[n]) for n, t in enumerate(times)]


def played(path):
    """By mido's reckoning: each note's seconds and beat, the tempos, and the metres by beat."""
    file = mido.MidiFile(path)
    seconds = np.cumsum([message.time for message in file])
    beats = np.cumsum([message.time for message in file.tracks[0]]) / file.ticks_per_beat
    events = list(zip(seconds, beats, file.tracks[0], strict=True))
    return (
        np.array([(time, beat) for time, beat, m in events if m.type == "note_on"]),
        [(time, mido.tempo2bpm(m.tempo)) for time, _, m in events if m.type == "set_tempo"],
        [(beat, m.numerator) for _, beat, m in events if m.type == "time_signature"],
    )


def with_a_note_on_each(path, times, beats):
    write_notes(path, [HeardNote(time, time + 0.1, 60) for time in times], beats)
    return played(path)


@pytest.mark.parametrize(("bpm", "metre", "start"), [(110, 4, 0.3), (171, 3, 0), (64, 5, 7.77)])
def test_a_steady_song_has_one_tempo_and_its_bars_on_the_grid(tmp_path, bpm, metre, start):
    times = start + np.arange(100) * 60 / bpm
    tracked = beats_at(
        times + np.random.default_rng(0).normal(0, 0.006, 100), np.arange(100) % metre + 1
    )
    notes, tempos, metres = with_a_note_on_each(
        tmp_path / "a.mid", times, tracked[7:40] + tracked[52:]
    )
    assert notes[:, 0] == pytest.approx(times, abs=3e-4)
    assert (tempos[0][1], tempos[-1][1]) == pytest.approx((bpm, bpm), abs=0.1)
    assert len(tempos) <= 3
    assert metres == [(0, metre)]
    assert (notes[metre::metre, 1] + 0.5) % metre == pytest.approx(0.5, abs=0.02)


def test_the_grid_follows_a_change_of_tempo_and_of_metre(tmp_path):
    times = np.cumsum([0.7, *[0.5] * 32, *np.linspace(0.5, 0.7, 29)])
    places = [*np.arange(32) % 4 + 1, *np.arange(30) % 3 + 1]
    notes, _, metres = with_a_note_on_each(tmp_path / "a.mid", times, beats_at(times, places))
    assert notes[4:, 1] == pytest.approx(notes[4, 1].round() + np.arange(58), abs=0.08)
    assert metres[-1] == (notes[32, 1].round(), 3)


@given(
    st.lists(st.tuples(st.floats(0.01, 9), st.floats(0.25, 1.5), st.integers(0, 4)), max_size=12)
)
def test_notes_keep_their_seconds_whatever_the_beats(tmp_path_factory, steps):
    times = np.cumsum([step for step, _, _ in steps])
    beats = [Beat(time, 0, 0, *step[1:]) for time, step in zip(times, steps, strict=True)]
    starts = np.arange(0, 60, 0.77)
    notes, _, _ = with_a_note_on_each(tmp_path_factory.mktemp("midi") / "a.mid", starts, beats)
    assert notes[:, 0] == pytest.approx(starts, abs=0.002)


@pytest.mark.parametrize("task", ["pitches", "dance"])
def test_the_commands_write_the_songs_tempo(command, song, tmp_path, task):
    soundfile.write(tmp_path / "song.wav", song.samples[: 12 * RATE], RATE)
    assert command(task, tmp_path / "song.wav", "-o", tmp_path / "a.mid")[0] == 0
    _, tempos, metres = played(tmp_path / "a.mid")
    assert (tempos[0][1], tempos[-1][1]) == pytest.approx((112, 112), abs=1)
    assert metres[0] == (0, 4)
