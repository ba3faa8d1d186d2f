"""The whole-file method."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

from robot_dancer.beat import offline
from robot_dancer.chain.beats import annotate_beats
from robot_dancer.cli.main import run
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_beats
from robot_dancer.settings import Settings
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.music import blocks_of, f_measure, times


@pytest.mark.parametrize(("tempo", "metre"), [(75, 4), (120, 3), (165, 4)])
def test_every_beat_and_bar_is_found_from_the_first(tempo, metre):
    song = make_song(tempo, ["C", "Am", "F", "G"] * 2, metre)
    beats = [beat for beat in annotate_beats(song.blocks(5)) if beat.time < song.beats[-1] + 0.1]
    assert times(beats) == pytest.approx(song.beats, abs=0.025)
    assert [beat.bar_position for beat in beats] == [n % metre + 1 for n in range(len(beats))]


def test_a_pause_has_no_beats_and_the_next_song_has_its_own(song):
    other, start = make_song(140, "CFGC" * 2), 100 + song.duration + 6
    samples = np.concatenate([song.samples, np.zeros(6 * RATE, np.float32), other.samples])
    found = times(annotate_beats(blocks_of(samples, RATE, start=100)))
    assert not np.any((found > start - 5.5) & (found < start))
    assert f_measure(np.append(song.beats + 100, other.beats + start), found, start=0) > 0.97


def test_a_long_recording_is_joined_without_a_seam(song, monkeypatch):
    whole = times(annotate_beats(song.blocks(5)))
    assert f_measure(song.beats, whole, start=0) == 1
    monkeypatch.setattr(offline, "_PIECE", 130)
    monkeypatch.setattr(offline, "_MARGIN", 120)
    assert times(annotate_beats(song.blocks(0.3))) == pytest.approx(whole, abs=0.01)


@pytest.mark.parametrize("count", [0, 1, 700, 5 * RATE])
def test_silence_of_any_length_has_no_beats(count):
    assert annotate_beats(blocks_of(np.zeros(count, np.float32), RATE)) == []


def test_a_format_1_model_is_refused(song):
    model = Path(__file__).parents[1] / "released" / "files" / "beat_network.npz"
    with pytest.raises(RobotDancerError, match="only works live"):
        annotate_beats(song.blocks(5), Settings().changed("audio_tempo", model=str(model)))


def test_the_command_writes_beats_and_clicks_and_refuses_a_lead(song, tmp_path, capsys):
    soundfile.write(sound := tmp_path / "song.wav", song.samples, RATE)
    command = ["beats", str(sound), "--method", "offline"]
    for name in ("song.beats", "clicks.wav"):
        assert not run([*command, "-o", str(tmp_path / name)])
    assert f_measure(song.beats, read_beats(tmp_path / "song.beats")[:, 0], start=0) == 1
    clicks = soundfile.read(tmp_path / "clicks.wav")[0] - 0.6 * song.samples.clip(-1, 1)
    assert np.argmax(abs(clicks) > 0.1) / RATE == pytest.approx(song.beats[0], abs=0.025)
    assert run([*command, "--lead", "0.1"])
    assert "leave out --skeleton and --lead" in capsys.readouterr().err
