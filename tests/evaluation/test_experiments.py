"""Sweeps, long runs, bags and the paper's figures."""

import json
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile

from robot_dancer.evaluation.experiment import Experiment
from tests.support.audio_capture import write_bag
from tests.support.system import ROBOT_DANCER, assert_one_line, finish, process, wait_until

SWEEP = ("--method", "paper", "--seeds", 2, "--sweep", "beat_tracker.silence_level=-75,0")


def texts_in(path):
    return {each.text for each in ElementTree.parse(path).iterfind(".//{*}text")}


def test_a_sweep_has_a_row_for_each_file_value_and_seed(evaluate, rows_of):
    evaluate(*SWEEP, "-o", "x.csv")
    rows = rows_of("x.csv")
    keys = [
        (Path(row["file"]).stem, row["beat_tracker.silence_level"], row["seed"]) for row in rows
    ]
    assert keys == [(f, v, s) for f in ("one", "two") for v in ("-75", "0") for s in "01"]
    for row in rows:  # nothing is louder than 0 dBFS, so that value finds no beats
        deaf = "beat_tracker.silence_level=0.0" in row["settings"]
        assert (float(row["F 70 ms"]) == 0) == deaf == (row["beat_tracker.silence_level"] == "0")


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        ("beat_tracker.visual_flor=0,1", "visual_floor"),
        ("beat_tracker.lead=0,9", "0 to 2"),
        ("singer.velocity=1,2", "no part"),
        ("beat_tracker.lead", "VALUE,VALUE"),
    ],
)
def test_a_bad_sweep_is_refused_at_once(evaluate, sweep, words):
    assert_one_line(evaluate("--sweep", sweep), words)


@pytest.fixture
def done(monkeypatch):
    """The stem of each job's clip; a stem that is in `done.stops` is interrupted."""

    class Done(list):
        stops = ()

    stems, do = Done(), Experiment.do

    def watched(self, job):
        if job.clip.name in stems.stops:
            raise KeyboardInterrupt
        stems.append(job.clip.name)
        return do(self, job)

    monkeypatch.setattr(Experiment, "do", watched)
    return stems


def test_a_stopped_run_resumes_with_the_same_result(evaluate, done, study):
    before, whole = set(study.iterdir()), evaluate("--json")[1]
    done.stops = ("two",)
    assert evaluate("--json")[0] == 130
    done.stops = ()
    assert evaluate("--json")[1] == whole
    assert (done, set(study.iterdir())) == (["one", "two"] * 2, before)


def test_a_cache_is_used_until_an_input_or_a_setting_changes(evaluate, done):
    evaluate("--cache", "kept")
    Path("kept").write_bytes(Path("kept").read_bytes() + b'\n["cut sho')
    np.savetxt("truth/two.beats", np.arange(8))
    evaluate("--cache", "kept")
    evaluate("--cache", "kept", "--measure", "AMLt")
    evaluate("--cache", "kept", "--set", "beat_tracker.lead=0.3", inputs=["clips/one.wav"])
    assert done == ["one", "two", "two", "one"]
    assert_one_line(evaluate("--cache", "takes/one.npz"), "no file of scores")


def test_a_log_is_told_how_far_the_run_has_come(evaluate, monkeypatch):
    monkeypatch.setattr("robot_dancer.cli.console._LOG_PERIOD", 0)
    assert evaluate()[2] == "robot-dancer: scoring: 1 of 2 done\n"


def test_two_cores_give_what_one_does(evaluate):
    assert evaluate("--json", "--jobs", 2)[:2] == evaluate("--json")[:2]


@pytest.mark.long
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_no_worker_or_tracker_outlives_the_run(study, ending):
    script = "import os, time; open(f'{os.getpid()}.pid', 'w'); time.sleep(600)"
    line = ["evaluate", "beats", "clips", "--truth", "truth", "--jobs", "2"]
    with process(ROBOT_DANCER, *line, "--tracker", f'{sys.executable} -c "{script}"') as run:
        wait_until(lambda: len(list(study.glob("*.pid"))) == 2, "both trackers")
        getattr(run, ending)()
        assert "Traceback" not in finish(run)[2]
    running = [Path("/proc", each.stem) for each in study.glob("*.pid")]
    wait_until(lambda: not any(map(Path.exists, running)), "the trackers to end")


def test_a_folder_may_hold_bags_of_every_form(evaluate):
    Path("bags").mkdir()
    samples, rate = soundfile.read("clips/one.wav")
    for name in ("whole.1", "crashed", "take_1", "take_2"):
        bag = write_bag(Path("bags", name), samples, rate)
        shutil.copy("truth/one.beats", f"truth/{name}.beats")
        if name.startswith("take"):
            next(bag.glob("*.db3")).rename(f"bags/{name}.db3")
            shutil.rmtree(bag)
    Path("bags/crashed/metadata.yaml").unlink()
    (row,) = json.loads(evaluate("--json", inputs=["bags"])[1])
    names = [Path(each).name for each in row["files"]]
    assert names == ["crashed", "take_1.db3", "take_2.db3", "whole.1"]
    assert min(each["F 70 ms"] for each in row["files"].values()) > 0.8
    assert evaluate(inputs=["bags/crashed"])[0] == 0


def test_raw_sound_is_given_its_rate(evaluate):
    samples, rate = soundfile.read("clips/one.wav")
    write_bag(Path("one"), samples, rate, info=False)
    assert_one_line(evaluate(inputs=["one"]), "bag_player.sample_rate")
    given = evaluate("--json", "--set", f"bag_player.sample_rate={rate}", inputs=["one"])
    assert json.loads(given[1])[0]["scores"]["F 70 ms"] > 0.8


def test_one_command_draws_the_papers_figures(evaluate, rows_of):
    noise = ["--noise", "hiss.wav", "--snr", 10, "--snr", -20]
    options = ["--skeleton", "takes", "--seeds", 1, "--example", "two", "-o", "out"]
    assert evaluate(*noise, *options, task="paper")[0] == 0
    methods = {"Audio-based", "Visual-based", "Audio-visual, ε = 0.2", "F 100 ms"}
    assert methods | {"Audio-visual, ε = 0", "one", "two", "Mean"} < texts_in("out/figure6.svg")
    assert {"(a) two", "true tempo", "within 100 ms"} < texts_in("out/figure7.svg")
    assert methods | {"10", "-20"} < texts_in("out/figure8.svg")
    assert len(rows_of("out/scores.csv")) == 2 * (4 + 2 * 3)
    assert_one_line(evaluate(*options, "--example", "too", task="paper"), "did you mean 'two'")
