"""What a new user types in Python, and the programs in examples/."""

import os
import runpy
import signal
import sys
import time
from pathlib import Path
from unittest import mock

import mir_eval
import numpy as np
import pytest
import soundfile

import robot_dancer
from robot_dancer import RobotDancerError, chain, files
from robot_dancer.files import AudioFile
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE
from tests.support.music import f_measure, played, save_take
from tests.support.pulse import Pulse
from tests.support.system import finish, process

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_mir_eval_takes_each_result_as_it_is(song, song_file):
    assert mir_eval.beat.f_measure(song.beats, robot_dancer.beats(str(song_file))) > 0.9
    bars = np.append(song.beats[::4], song.duration)
    truth = np.column_stack([bars[:-1], bars[1:]]), [chord.label for chord in song.chords]
    assert mir_eval.chord.evaluate(*truth, *robot_dancer.chords(song_file))["majmin"] > 0.9
    times, heard = robot_dancer.pitches(played([(0, 1, 57), (0, 1, 64)], 1), 16_000.0)
    true = [np.array([220, 329.6])] * len(times)
    assert mir_eval.multipitch.evaluate(times, true, times, heard)["Accuracy"] > 0.9


@pytest.mark.parametrize(
    "form",
    [
        lambda x: np.stack([x, x]),
        lambda x: np.stack([x, x], axis=1),
        lambda x: (x * 2**15).astype(np.int16),
        lambda x: (x * 2**31).astype(np.int32),
        lambda x: (x * 127 + 128).round().astype(np.uint8),
        lambda x: x.tolist(),
    ],
    ids=["librosa", "soundfile", "int16", "int32", "uint8", "list"],
)
def test_an_array_may_come_in_any_usual_form(song, form):
    found = robot_dancer.beats(form(song.samples[: 6 * RATE]), RATE)
    assert mir_eval.beat.f_measure(song.beats[song.beats < 6], found) > 0.9


def test_a_dancer_makes_the_beats_live(song, song_file, tmp_path):
    take = save_take(tmp_path / "take.npz", make_dancer(song.beats))
    found = robot_dancer.beats(song.samples, RATE, skeleton=str(take))
    assert (found[0] > 1, f_measure(song.beats, found) > 0.9) == (True, True)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: robot_dancer.beats(np.zeros(9)), "needs its rate"),
        (lambda: robot_dancer.key(np.zeros(9), 22), "22 Hz"),
        (lambda: robot_dancer.chords(np.zeros((2, 2, 2)), RATE), "is no sound"),
        (lambda: robot_dancer.chords((np.zeros(9), RATE), RATE), "is no sound"),
        (lambda: robot_dancer.pitches("absent.ogg"), "no such file"),
        (lambda: robot_dancer.beats("x.ogg", RATE), "its own sample rate"),
        (lambda: robot_dancer.beats("x.ogg", method="papre"), "did you mean 'paper'"),
        (lambda: list(chain.track_beats(np.zeros(9), RATE)), r"robot_dancer.beats\(samples"),
        (lambda: chain.track_key([0.0, 0.1]), "no sample rate"),
        (lambda: AudioFile(np.zeros(9)), "no path"),
    ],
)
def test_a_wrong_call_gets_one_line(call, words):
    with pytest.raises(RobotDancerError, match=words):
        call()


@pytest.mark.parametrize(
    "name", [n for n in files.__all__ if n[:5] == "read_" and n != "read_body"]
)
def test_each_reader_takes_its_path_as_text(name):
    with pytest.raises(RobotDancerError, match=r"absent\.yaml: no such file"):
        getattr(files, name)("absent.yaml")


def test_the_streaming_calls_take_a_path_or_an_open_file(song_file):
    with AudioFile(str(song_file)) as file:
        assert next(chain.track_beats(file)) == next(chain.track_beats(str(song_file)))


@pytest.fixture
def example(capsys, monkeypatch):
    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        runpy.run_path(str(EXAMPLES / name))
        return capsys.readouterr().out

    return run


def test_the_examples_on_files(example, command, song, song_file, tmp_path):
    np.savetxt(truth := tmp_path / "song.beats", song.beats)
    heading, *chords = example("analyse_a_song.py", song_file).splitlines()
    assert heading == "112 BPM, in C major"
    assert [line.split()[-1] for line in chords if ":" in line] == [
        "C:maj",
        "A:min",
        "F:maj",
        "G:maj",
    ]
    scores = example("score_an_array.py", song_file, truth).splitlines()
    assert float(scores[0].split()[-1]) > 0.9 > 0.5 > float(scores[-1].split()[-1])
    tracker = ["--tracker", f"{EXAMPLES / 'own_tracker.py'}:comb", "--measure", "F", "--jobs", 1]
    table = command("evaluate", "beats", song_file, "--truth", truth, *tracker)[1]
    assert float(table.splitlines()[2].removeprefix("comb").split()[1]) > 0.9


@pytest.mark.long
def test_the_live_example_prints_beats_until_ctrl_c(song, tmp_path):
    soundfile.write(tmp_path / "long.wav", np.tile(song.samples, 4), RATE)
    # A shell starts its background jobs deaf to Ctrl-C, and their children inherit that.
    example = ("env", "--default-signal=INT", sys.executable, EXAMPLES / "live_beats.py")
    with Pulse() as pulse, process(*example, env=pulse.env) as run:
        pulse.play(tmp_path / "long.wav")
        tempos = [float(run.stdout.readline().split()[-2]) for _ in range(9)]
        assert finish(run, signal.SIGINT)[::2] == (0, "")
    assert np.median(tempos) == pytest.approx(112, abs=3)


@pytest.mark.long
@pytest.mark.parametrize("ahead", [0, 0.4])
def test_the_callback_comes_when_it_was_asked_for(song_file, ahead):
    early = []
    with Pulse() as pulse, mock.patch.dict(os.environ, pulse.env):
        pulse.play(song_file)
        robot_dancer.listen(
            lambda beat: early.append(beat.time - time.monotonic()), seconds=14, ahead=ahead
        )
    assert len(early) > 10
    assert np.median(early) == pytest.approx(ahead, abs=0.03)
