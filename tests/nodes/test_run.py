"""`run`, `replay` and `doctor`, with stand-ins at the far end."""

import io
import json
import math
import os
import re
import signal
import socket

import numpy as np
import pytest
import soundfile
from diagnostic_msgs.msg import DiagnosticStatus
from std_srvs.srv import Trigger

from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE
from tests.support.bags import read_bag, seconds
from tests.support.launching import session_members
from tests.support.music import save_take
from tests.support.nao_robot import StandIn
from tests.support.pulse import Pulse
from tests.support.system import (
    PATIENCE,
    ROBOT_DANCER,
    assert_one_line,
    finish,
    needs_extra,
    process,
    robot_dancer,
    wait_until,
)


def test_a_nao_dances_to_a_microphone_through_an_unplug_a_stop_and_ctrl_c(probe, song, tmp_path):
    bars = song.samples[: round(32 * 60 / 112 * RATE)]
    repeats = math.ceil(3 * PATIENCE * RATE / len(bars))  # so that no wait outlasts the music
    soundfile.write(song_file := tmp_path / "song.wav", np.tile(bars, repeats), RATE)
    with Pulse() as pulse, StandIn() as robot:
        options = ["--audio", "mic:pulse", "--robot", robot.url, "--record", tmp_path / "show.mcap"]
        with process(
            ROBOT_DANCER, "run", *options, env=pulse.env | {"NAO_PASSWORD": "opensesame"}
        ) as run:
            probe.wait_for_status("microphone", "running")
            pulse.stop()
            assert (
                probe.wait_for_status("microphone", "microphone 'pulse'").level
                == DiagnosticStatus.ERROR
            )
            pulse.start()
            probe.wait_for_status("microphone", "running")
            pulse.play(song_file)
            robot.wait_for_dancing()
            assert probe.call(Trigger, "stop").success
            wait_until(robot.is_standing, "standing")
            assert probe.call(Trigger, "resume").success
            robot.wait_for_dancing()
            status, output, errors = finish(run, signal.SIGINT)
        assert (status, robot.calls()[-1]) == (0, "rest")
    assert b"opensesame" not in (tmp_path / "show.mcap").read_bytes() + (output + errors).encode()
    assert read_bag(tmp_path / "show.mcap")["/joint_states"]


def driver_of(run):
    (pid,) = (pid for pid, line in session_members(run.pid).items() if "apart nao" in line)
    return pid


@pytest.mark.long
def test_the_naos_driver_outlives_a_killed_show_to_rest_the_robot(probe):
    options = ["--audio", "topic", "--namespace", "lab"]
    with StandIn() as robot, process(ROBOT_DANCER, "run", *options, "--robot", robot.url) as run:
        probe.wait_for_status("lab/nao")
        assert driver_of(run) != run.pid
        run.kill()
        wait_until(lambda: not session_members(run.pid), "the driver to end")
        assert robot.calls()[-1] == "rest"


@pytest.mark.long
def test_the_show_ends_with_one_line_if_the_naos_driver_dies(probe):
    with (
        StandIn() as robot,
        process(ROBOT_DANCER, "run", "--audio", "topic", "--robot", robot.url) as run,
    ):
        probe.wait_for_status("singer")
        os.kill(driver_of(run), signal.SIGKILL)
        status, _, errors = finish(run)
    assert status == 1
    assert errors.splitlines()[-1].startswith("robot-dancer: the process of nao has died")


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--audio mic:Neumann", "microphone 'Neumann'"),
        *(
            pytest.param(options, name, marks=needs_extra(extra))
            for options, name, extra in [
                ("--audio built-in --skeleton kinect --set kinect.device=9", "Kinect 9", "kinect"),
                ("--audio built-in --midi Miku", "MIDI port 'Miku'", "midi"),
            ]
        ),
        ("--audio built-in --robot {url}", "{url}"),
        ("--audio nao --robot {url}", "{url}"),
    ],
)
@pytest.mark.long
def test_an_absent_device_gets_one_line(options, name):
    with Pulse() as pulse, socket.socket() as nobody:
        nobody.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{nobody.getsockname()[1]}"
        env = pulse.env | {"JACK_DEFAULT_SERVER": "robot-dancer-none"}
        result = robot_dancer("run", *options.format(url=url).split(), env=env)
    assert_one_line(result, name.format(url=url))


@pytest.mark.long
def test_doctor_reports_each_part_and_measures_the_robots_lag():
    with StandIn(lag=0.2) as robot:
        env = os.environ | {"JACK_DEFAULT_SERVER": "robot-dancer-none"}
        status, output, _ = robot_dancer(
            "doctor", "ros", "robot", "midi", "--robot", robot.url, "--midi", "Miku", env=env
        )
        assert (status, [line.split()[1] for line in output.splitlines()]) == (
            1,
            ["ok", "ok", "FAILED"],
        )
        assert robot.calls() == []
        output = robot_dancer("doctor", "robot", "--robot", robot.url, "--measure")[1]
    assert float(re.search(r"nao\.latency to (\S+)", output)[1]) == pytest.approx(0.2, abs=0.05)


@pytest.fixture(scope="module")
def experiment(song, song_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("experiment")
    take = save_take(folder / "dancer.npz", make_dancer(song.beats))
    assert robot_dancer("dance", song_file, "--skeleton", take, "-o", folder / "song.mcap")[0] == 0
    np.savetxt(folder / "song.beats", song.beats)
    return folder / "song.mcap"


@pytest.mark.parametrize("rate", [3, 1000])
@pytest.mark.long
def test_replay_gives_the_recorded_beats_at_any_rate(experiment, tmp_path, rate):
    assert (
        robot_dancer("replay", experiment, "--rate", rate, "--record", tmp_path / "again")[0] == 0
    )
    recorded, replayed = (
        [seconds(beat.time) for beat in read_bag(bag)["/beat"]]
        for bag in (experiment, tmp_path / "again")
    )
    assert replayed == pytest.approx(recorded, abs=1e-6)


@pytest.mark.long
def test_a_looped_bag_gives_its_beats_each_time_round(command, experiment, song_file, tmp_path):
    options = [
        "--rate",
        100,
        "--method",
        "paper",
        "--set",
        "bag_player.loops=2",
        "-o",
        tmp_path / "twice.beats",
    ]
    assert robot_dancer("replay", experiment, *options)[0] == 0
    once = command(
        "beats", song_file, "--method", "paper", "--skeleton", experiment.with_name("dancer.npz")
    )[1]
    assert np.loadtxt(tmp_path / "twice.beats") == pytest.approx(
        np.loadtxt(io.StringIO(2 * once)), abs=0.0011
    )


def test_evaluate_compares_methods_on_one_bag(command, experiment):
    methods = ["--method", "default", "--method", "paper", "--json"]
    rows = json.loads(
        command("evaluate", "beats", experiment, "--truth", experiment.parent, *methods)[1]
    )
    assert {"default, with dancer", "paper, audio only"} < {row["condition"] for row in rows}
    assert min(row["scores"]["F 70 ms"] for row in rows) > 0.9
