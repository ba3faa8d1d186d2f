import csv

import numpy as np
import pytest
import soundfile

from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE
from tests.support.music import save_take


@pytest.fixture
def study(song, tmp_path, monkeypatch):
    """Work in a folder with clips/, truth/ and takes/ for two clips of 8 s, and hiss.wav."""
    monkeypatch.chdir(tmp_path)
    for name in ("clips", "truth", "takes"):
        (tmp_path / name).mkdir()
    for stem, start in (("one", 0), ("two", 4)):
        beats = song.beats[(song.beats >= start) & (song.beats < start + 8)] - start
        soundfile.write(f"clips/{stem}.wav", song.samples[start * RATE :][: 8 * RATE], RATE)
        np.savetxt(f"truth/{stem}.beats", beats)
        save_take(tmp_path / f"takes/{stem}.npz", make_dancer(beats))
    soundfile.write("hiss.wav", np.random.default_rng(0).uniform(-1, 1, 50_000), 16000)
    return tmp_path


@pytest.fixture
def evaluate(command, study, monkeypatch):
    """Score the study's clips on one core, with no line of progress however slow that is."""
    monkeypatch.setattr("robot_dancer.cli.console._LOG_PERIOD", float("inf"))

    def call(*options, task="beats", inputs=("clips",)):
        return command("evaluate", task, *inputs, "--truth", "truth", "--jobs", 1, *options)

    return call


@pytest.fixture
def rows_of():
    def read(path):
        with open(path, newline="", encoding="utf-8") as file:  # noqa: PTH123
            return list(csv.DictReader(file))

    return read
