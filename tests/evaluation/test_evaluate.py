import json
import math

import numpy as np
import pytest
import soundfile

from robot_dancer.evaluation import score_beats, score_chords
from robot_dancer.evaluation.degrade import in_room, read_response, with_noise
from robot_dancer.files import Span
from robot_dancer.synthetic.dancer import make_dancer
from tests.support.music import save_take
from tests.support.system import assert_one_line

GRID = np.column_stack([np.arange(0, 25, 0.5), np.arange(50) % 4 + 1])


def test_beat_scores_of_known_mistakes():
    late = score_beats(GRID, GRID + np.array([0.08, 0]))
    assert (late["F 70 ms"], late["F 100 ms"], late["lock s"]) == (0, 1, math.inf)
    halved = score_beats(GRID, GRID[4::2])
    assert (halved["F 70 ms"], halved["AMLt"], halved["downbeat F"]) == pytest.approx((2 / 3, 1, 1))
    assert halved["lock s"] == 2


def test_chord_scores_weigh_by_time_and_skip_the_unknown():
    truth = [Span(0, 3, "A#:min"), Span(3, 4, "C:maj"), Span(4, 9, "X")]
    assert score_chords(truth, [Span(0, 3, "Bb:min"), Span(3, 5, "C:min")]) == {
        "majmin": 0.75,
        "root": 1,
    }


def test_noise_is_added_at_the_ratio_asked_for(song):
    noisy = with_noise(song.samples, np.random.default_rng(0).standard_normal(9999), -6, seed=0)
    assert (noisy - song.samples).std() / song.samples.std() == pytest.approx(
        10 ** (6 / 20), rel=1e-3
    )


def test_a_room_adds_echoes_and_no_delay(tmp_path):
    response, click = np.zeros((2, 4000))
    response[[800, 2400]], click[100] = (0.9, 0.3), 1
    soundfile.write(tmp_path / "room.wav", response, 16000)
    assert np.flatnonzero(
        abs(in_room(click, read_response(tmp_path / "room.wav"))) > 0.1
    ).tolist() == [100, 1700]


@pytest.fixture
def truth(song, tmp_path):
    np.savetxt(tmp_path / "song.beats", song.beats)
    bars = [*song.beats[::4], song.duration]
    rows = [f"{bars[n]} {bars[n + 1]} {chord.label}" for n, chord in enumerate(song.chords)]
    (tmp_path / "song.lab").write_text("\n".join(rows))
    save_take(tmp_path / "song.npz", make_dancer(song.beats))
    return tmp_path


def test_the_ablation_is_three_rows(command, song_file, truth):
    options = [
        "--truth",
        truth,
        "--skeleton",
        truth,
        "--method",
        "paper",
        "--ablation",
        "--seeds",
        2,
        "--jobs",
        1,
    ]
    status, output, _ = command("evaluate", "beats", song_file.parent, *options, "--json")
    rows = {row["condition"]: row["scores"]["F 70 ms"] for row in json.loads(output)}
    assert list(rows) == [f"paper, tempo from {sense}" for sense in ("audio", "vision", "both")]
    assert (status, min(rows.values()) > 0.85) == (0, True)


def test_noise_gives_a_curve_that_falls(command, song_file, truth):
    soundfile.write(truth / "hiss.wav", np.random.default_rng(0).uniform(-1, 1, 300_000), 16000)
    noise = ["--noise", truth / "hiss.wav", "--snr", 20, "--snr", -50, "-o", truth / "curve.png"]
    noise += ["--jobs", 1]
    quiet, loud = json.loads(
        command("evaluate", "beats", song_file, "--truth", truth, *noise, "--json")[1]
    )
    assert quiet["scores"]["F 70 ms"] > 0.9 > 0.5 > loud["scores"]["F 70 ms"]
    assert (truth / "curve.png").read_bytes().startswith(b"\x89PNG")


def test_chords_are_scored_from_sound_or_from_results(command, song_file, truth):
    heard = json.loads(command("evaluate", "chords", song_file, "--truth", truth, "--json")[1])
    assert heard[0]["scores"]["majmin"] > 0.85
    assert "1.000" in command("evaluate", "chords", truth, "--truth", truth)[1]


def test_a_missing_annotation_is_named(command, song_file):
    assert_one_line(
        command("evaluate", "beats", song_file, "--truth", song_file.parent), "song.wav", "--truth"
    )
