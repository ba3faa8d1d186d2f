"""Results with known scores, in every form that `evaluate` writes."""

import hashlib
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from robot_dancer import __version__
from tests.support.system import assert_one_line

BEATS = np.arange(5, 25, 0.5)
HOSTILE = ["=1+1", "a_b & 50% $x^2$ {#}", "[x] <b>--", "007", "é~'", "plain"]


@pytest.fixture
def results(command, tmp_path, monkeypatch):
    """`late` is 80 ms late; `_early` is exact, but misses the last 2 n beats of file n."""
    monkeypatch.chdir(tmp_path)
    names = HOSTILE if sys.platform != "win32" else [*HOSTILE[:2], "[x]", *HOSTILE[3:]]
    for folder in ("truth", "late", "_early"):
        Path(folder).mkdir()
    for number, name in enumerate(names):
        np.savetxt(f"truth/{name}.beats", BEATS)
        np.savetxt(f"late/{name}.beats", BEATS + 0.08)
        np.savetxt(f"_early/{name}.beats", BEATS[: 40 - 2 * number])
    return lambda *more: command("evaluate", "beats", "late", "_early", "--truth", "truth", *more)


def test_each_mean_has_an_interval_and_each_comparison_a_difference(results):
    scores = [2 * (40 - 2 * number) / (80 - 2 * number) for number in range(6)]
    late, early = json.loads(results("--json")[1])
    low, high = early["intervals"]["F 70 ms"]
    assert min(scores) < low < early["scores"]["F 70 ms"] < high < max(scores)
    (difference,) = early["differences"]
    assert (late["differences"], difference["minus"], difference["files"]) == ([], "late", 6)
    assert difference["scores"]["F 100 ms"] == pytest.approx(np.mean(scores) - 1, abs=1e-5)
    assert f"*{np.mean(scores):+.3f}" in results()[1]


def test_the_window_and_the_measure_are_choices(results):
    late, _ = json.loads(
        results("--json", "--window", 0.09, "--measure", "f", "--measure", "LOCK")[1]
    )
    assert late["scores"] == {"F 90 ms": 1, "lock s": 0.08}
    assert_one_line(results("--measure", "AMLT2"), "AMLt")
    assert_one_line(results("--window", 100), "0.1 for 100 ms")


def test_every_form_says_what_made_it_and_keeps_names_as_text(results, rows_of):
    assert results("--each", "--measure", "F", "-o", "out")[0] == 0
    digest = hashlib.sha256(Path("truth/plain.beats").read_bytes()).hexdigest()
    for suffix in ("csv", "json", "tex", "svg", "pdf", "png"):
        content = (
            Path(f"out/scores.{suffix}").read_bytes().replace(b"\0", b"").replace(b"\\\n", b"")
        )
        assert all(each.encode() in content for each in (__version__, digest, "--measure F")), (
            suffix
        )
    rows = rows_of("out/scores.csv")
    assert sorted(Path(row["file"]) for row in rows) == sorted(Path().glob("[l_]*/*.beats"))
    texts = {each.text for each in ElementTree.parse("out/scores.svg").iterfind(".//{*}text")}
    assert {*HOSTILE[:2], "_early"} < texts
    assert r"a\_b \& 50\% \$x\textasciicircum{}2\$ \{\#\}" in Path("out/scores.tex").read_text(
        "utf-8"
    )


def test_no_cell_is_a_formula(command, results, rows_of, monkeypatch):
    monkeypatch.chdir(Path("late").rename("=cmd"))
    command("evaluate", "beats", "=1+1.beats", "--truth", "../truth", "-o", "x.csv")
    (row,) = rows_of("x.csv")
    assert (row["file"], row["method"]) == ("./=1+1.beats", "'=cmd")


def test_noise_is_refused_for_results_and_idle_options_are_named(results, song_file):
    assert_one_line(results("--noise", song_file, "--snr", 0), "finished result", "--noise")
    assert_one_line(results("--room", song_file), "finished result", "--room")
    status, _, said = results("--seeds", 3, "--method", "paper")
    assert (status, "--method, --seeds: not used" in said) == (0, True)
