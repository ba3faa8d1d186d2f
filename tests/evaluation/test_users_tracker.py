import json
import shlex
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
import soxr

from tests.support.system import assert_one_line

PYTHON = shlex.quote(sys.executable)
FUNCTIONS = """
import numpy as np

def oracle(samples, rate, seed, skeleton):
    print("chatter")
    np.save(f"{skeleton.stem}.npy", samples)
    return np.loadtxt(f"truth/{skeleton.stem}.beats") + 0.2 * seed

def in_c(samples, rate):
    return [[0, len(samples) / rate]], ["C:maj"]

def with_tempo(samples, rate):
    return 120.0, np.arange(5)

def broken(samples, rate):
    return 1 / 0
"""
PROGRAM = """
import pathlib, shutil, sys
audio = pathlib.Path(sys.argv[1])
shutil.copy(audio, "heard.wav")
beats = pathlib.Path("truth", audio.stem + ".beats").read_text()
pathlib.Path(sys.argv[2]).write_text(beats) if sys.argv[2:] else print(beats)
"""


@pytest.fixture(autouse=True)
def _trackers(study):
    Path("mine.py").write_text(FUNCTIONS)
    Path("program.py").write_text(PROGRAM)


def test_a_function_hears_the_sound_that_is_saved_and_joins_the_table(evaluate):
    options = ["--noise", "hiss.wav", "--snr", -6, "--save-sound", "heard", "--skeleton", "takes"]
    *ours, theirs = json.loads(
        evaluate("--tracker", "mine.py:oracle", "--seeds", 2, "--json", *options)[1]
    )
    assert (theirs["condition"], theirs["snr"], theirs["scores"]["F 70 ms"]) == ("oracle", -6, 0.5)
    assert [each["minus"] for each in theirs["differences"]] == [each["condition"] for each in ours]
    saved, rate = soundfile.read("heard/snr-6/two.wav")
    np.testing.assert_allclose(np.load("two.npy"), saved, atol=1e-4)
    clean = soxr.resample(*soundfile.read("clips/two.wav"), rate)
    assert rate == 16_000
    assert np.corrcoef(saved, clean)[0, 1] == pytest.approx((1 + 10**0.6) ** -0.5, abs=0.03)


@pytest.mark.parametrize("arguments", ["", "{audio} {output}"])
def test_a_command_gets_any_name_as_one_argument(evaluate, arguments):
    name = "a b; $(touch x) {output}"
    shutil.copy("truth/one.beats", f"truth/{name}.beats")
    shutil.copy("clips/one.wav", f"{name}.wav")
    tracker = f"theirs={PYTHON} program.py {arguments}"
    _, theirs = json.loads(evaluate("--tracker", tracker, "--json", inputs=[f"{name}.wav"])[1])
    assert (theirs["condition"], theirs["scores"]["F 70 ms"]) == ("theirs", 1)
    assert (soundfile.info("heard.wav").duration, Path("x").exists()) == (8, False)


def test_chords_take_a_tracker_too(evaluate):
    Path("truth/one.lab").write_text("0 2 C:maj\n2 8 A:min")
    _, theirs = json.loads(evaluate("--tracker", "mine.py:in_c", "--json", task="chords")[1])
    assert theirs["scores"]["majmin"] == 0.25


@pytest.mark.parametrize(
    ("tracker", "words"),
    [
        ("mine.py:broken", "ZeroDivisionError"),
        ("mine.py:with_tempo", "return the beats' times"),
        (f"{PYTHON} -c \"exit('no model')\"", "no model"),
        (f"{PYTHON} -c \"print('1.0', 'oops', 'oops', sep=chr(10))\"", "cannot be read"),
    ],
)
def test_a_tracker_that_fails_gets_one_line_and_ours_is_still_scored(evaluate, tracker, words):
    status, table, said = evaluate("--tracker", tracker, inputs=["clips/one.wav"])
    assert (status, "default" in table, said.count("\n"), words in said) == (1, True, 1, True)


@pytest.mark.parametrize(
    "tracker", ["mine.py:absent", "absent.py:f", "no_such_program {audio}", "default=mine.py:in_c"]
)
def test_a_tracker_that_cannot_run_is_refused_at_once(evaluate, tracker):
    assert_one_line(evaluate("--tracker", tracker), "--tracker")
