"""A slip of the hand, a full disk, too little memory or a hang-up: one line, and nothing lost."""

import os
import signal
import sys
import threading

import numpy as np
import pytest
import soundfile

from robot_dancer.messages import recording
from robot_dancer.synthetic.song import RATE
from tests.support.system import (
    ROBOT_DANCER,
    assert_one_line,
    files_of_at_most,
    finish,
    process,
    robot_dancer,
    wait_until,
)

PARAMETERS = "/**/singer: {ros__parameters: {lyrics: words.txt}}"
WRITERS = [
    "doctor robot --report x.md",
    "beats song.wav -o x.beats",
    "chords song.wav -o x.lab",
    "key song.wav -o x.key",
    "pitches song.wav -o x.f0",
    "dance song.wav -o x.csv",
    "skeleton song.wav -o x.npz",
    *(
        f"evaluate {task} song.wav --truth song.beats -o x.json"
        for task in ("beats", "chords", "key", "pitches")
    ),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, song):
    monkeypatch.chdir(tmp_path)
    soundfile.write("song.wav", song.samples[: 2 * RATE], RATE)
    (tmp_path / "song.beats").write_text("".join(f"{time}\n" for time in song.beats))
    (tmp_path / "params.yaml").write_text(PARAMETERS)
    (tmp_path / "words.txt").write_text("sakura")
    return tmp_path


@pytest.mark.parametrize("line", WRITERS)
@pytest.mark.parametrize(("victim", "link"), [("params.yaml", os.symlink), ("words.txt", os.link)])
def test_no_output_replaces_the_parameters_or_a_file_that_they_name(command, line, victim, link):
    link(victim, line.split()[-1])
    assert_one_line(command(*line.split(), "--params", "params.yaml"), "is also an input")


@pytest.mark.parametrize(
    "line",
    [
        "doctor robot --params params.yaml --report params.yaml",
        "dance song.wav --skeleton takes -o takes/song.mp4",
        "dance song.wav --lyrics takes/song.mp4 -o takes/../takes/song.mp4",
        "evaluate beats song.wav --truth song.beats --room song.png -o song.png",
    ],
)
def test_nor_any_other_input(command, folder, line):
    (folder / "takes").mkdir()
    (folder / "takes/song.mp4").write_text("a video")
    (folder / "song.png").write_bytes((folder / "song.wav").read_bytes())
    assert_one_line(command(*line.split()), "is also an input")


def test_nor_the_file_on_standard_input(command, folder, monkeypatch):
    with (folder / "song.wav").open() as sound:
        monkeypatch.setattr(sys, "stdin", sound)
        assert_one_line(command("beats", "-", "-o", "song.wav"), "is also an input")


def test_a_link_is_followed_and_a_pipe_is_written_to(command, folder):
    os.mkfifo("pipe.key")
    (folder / "link.key").symlink_to("real.key")
    heard = []
    reader = threading.Thread(
        target=lambda: heard.append((folder / "pipe.key").read_text()), daemon=True
    )
    reader.start()
    assert [command("key", "song.wav", "-o", name)[0] for name in ("pipe.key", "link.key")] == [
        0,
        0,
    ]
    reader.join(5)
    assert heard == [(folder / "real.key").read_text()]


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(
    ("name", "output", "size"),
    [
        *(("beats", "x.wav", size) for size in (10, 5000)),
        *(("dance", f"x.{kind}", 1000) for kind in ("csv", "mcap", "mp4")),
        *(("pitches", f"x.{kind}", 100) for kind in ("f0", "mid", "png")),
    ],
)
def test_a_full_disk_spares_the_old_output(command, folder, name, output, size):
    assert command(name, "song.wav", "-o", output)[0] == 0
    before = {path: path.read_bytes() for path in folder.iterdir()}
    with files_of_at_most(size):
        result = command(name, "song.wav", "-o", output)
    assert_one_line(result, "file too large")
    assert ".part" not in result[2]
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("line", ["--version", "params"], ids=["as it exits", "at once"])
def test_a_full_standard_output_is_named(line):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        assert_one_line(robot_dancer(line, stdout=full), "standard output: no space left")


@pytest.mark.parametrize("line", ["beats song.wav", "dance song.wav -o x.csv", WRITERS[-4]])
def test_running_out_of_memory_gets_one_line(command, monkeypatch, line):
    monkeypatch.setattr(
        "robot_dancer.files.sound.audio.AudioFile.blocks", lambda *_: np.ones(2**58, np.uint8)
    )
    assert_one_line(command(*line.split()), "not enough memory")


def test_a_long_recording_is_scored_from_disk_with_the_same_result(command, song_file, monkeypatch):
    line = ("evaluate", "beats", song_file, "--truth", "song.beats", "--json")
    line += ("--method", "default", "--method", "offline")
    held = command(*line)
    monkeypatch.setattr(recording, "_WORTH_HOLDING", 1000)
    assert not isinstance(recording.open_recording(song_file)[0], list)
    assert (held[0], command(*line)) == (0, held)


def test_a_hang_up_during_a_film_leaves_nothing(folder, song_file):
    (scratch := folder / "scratch").mkdir()
    before, env = set(folder.iterdir()), os.environ | {"TMPDIR": str(scratch)}
    with process(
        *(ROBOT_DANCER, "dance", song_file, "-o", "x.mp4"),
        env=env,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as child:
        wait_until(lambda: list(scratch.glob("*/sound.*")), "the film to start")
        child.send_signal(signal.SIGHUP)
        assert finish(child, signal.SIGTERM) == (130, "", "")
    assert (set(folder.iterdir()), list(scratch.iterdir())) == (before, [])


@pytest.mark.parametrize(("output", "words"), [("x.png", "2048 key poses"), ("x.mp4", "minutes")])
def test_a_preview_of_too_many_moves_is_refused(command, folder, output, words):
    first = f"  m: &m {{style: groove, keys: [{{}}{', {mirror: 1}' * 63}]}}\n"
    others = "".join(f"  m{number}: *m\n" for number in range(31))
    (folder / "many.yaml").write_text(f"format: 2\nmoves:\n{first}{others}")
    result = command("moves", "preview", "many.yaml", "-o", output, "--tempo", 40)
    assert_one_line(result, words, "--move")
