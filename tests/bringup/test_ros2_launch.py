"""The launch files under the real `ros2 launch`, with the workspace built and sourced."""

import os
import signal

import pytest
from rosbags.highlevel import AnyReader

from tests.support.bags import read_bag, seconds
from tests.support.launching import Session, launch_files, ros2_launch
from tests.support.nao_robot import StandIn
from tests.support.system import robot_dancer, wait_until

pytestmark = pytest.mark.ros2


def errors_of(launch):
    return [line for line in launch.lines if "[ERROR]" in line]


@pytest.mark.parametrize("name", launch_files())
def test_each_file_loads_and_describes_its_arguments(name):
    with Session("ros2", "launch", "robot_dancer_bringup", name, "--show-args") as launch:
        assert launch.finish() == 0
    assert all(
        f"'{argument}':" in launch.output for argument in launch_files()[name].descriptions()
    )


@pytest.mark.parametrize(("composed", "processes"), [("true", 1), ("false", 13)])
def test_the_whole_song_is_heard_and_recorded_for_rviz(params, tmp_path, composed, processes):
    given = {"record": "~/take", "namespace": "robot1", "use_composition": composed}
    given["params_file"] = params(audio_file="{seconds: 8}", singer="{lowest_note: 72}")
    with ros2_launch("sim", env={"HOME": str(tmp_path)}, cwd=tmp_path, **given) as launch:
        assert "http://127.0.0.1:" in launch.wait_for("Ready: 13 nodes")
        assert len(launch.processes("lib/robot_dancer_nodes/")) == processes
        assert (launch.finish(), errors_of(launch)) == (0, [])
    assert (launch.output.count("http://"), (tmp_path / "~").exists()) == (1, False)
    bag = {
        name.removeprefix("/robot1/"): all_ for name, all_ in read_bag(tmp_path / "take").items()
    }
    assert abs(seconds(bag["audio_features"][0].header.stamp, bag["song_start"][0])) < 0.1
    assert min(note.pitch for note in bag["note"]) >= 72
    assert {"robot_description", "tf", "tf_static", "partner_markers", "beat_marker"} < set(bag)


@pytest.mark.parametrize(
    ("ending", "terminal"),
    [
        ("ctrl-c", True), ("SIGINT", True), ("SIGINT", False), ("SIGTERM", True),
        ("SIGTERM", False), ("SIGHUP", True), ("SIGKILL", True), ("SIGKILL", False),
    ],
)  # fmt: skip
def test_however_the_launch_ends_the_nao_rests_and_the_bag_closes(tmp_path, ending, terminal):
    given = {"audio": "built-in", "skeleton": "none", "record": tmp_path / "take.mcap"}
    with (
        StandIn() as robot,
        ros2_launch("nao", terminal=terminal, robot=robot.url, **given) as launch,
    ):
        launch.wait_for("Ready:")
        robot.wait_for_dancing()
        if ending == "ctrl-c":
            launch.press_ctrl_c()
        else:
            launch.child.send_signal(getattr(signal, ending))
        launch.finish()
        assert robot.calls()[-1] == "rest"
    with AnyReader([tmp_path / "take.mcap"]) as bag:
        assert bag.readers[0].storage.chunks  # the index, which only closing writes
        assert bag.topics["/audio"].msgcount < 750  # the song has 1300 blocks


def test_the_naos_driver_outlives_a_crash_of_the_listeners():
    given = {"audio": "topic", "skeleton": "none"}
    with StandIn() as robot, ros2_launch("nao", robot=robot.url, **given) as launch:
        launch.wait_for("Ready:")
        driver = launch.processes("robot_dancer_nodes/nao")
        os.kill(*launch.processes("robot_dancer_nodes/container"), signal.SIGKILL)
        launch.wait_for("Ready:", count=2)
        assert launch.processes("robot_dancer_nodes/nao") == driver != []
        assert "rest" not in robot.calls()
        launch.press_ctrl_c()
        assert launch.finish() == 0


@pytest.mark.parametrize("composed", ["true", "false"])
@pytest.mark.parametrize("terminal", [True, False])
def test_ctrl_c_during_start_up_prints_no_traceback(composed, terminal):
    with ros2_launch("sim", terminal=terminal, use_composition=composed) as launch:
        wait_until(lambda: launch.processes("--ros-args"), "a first process")
        launch.press_ctrl_c()
        assert launch.finish() == 0
    assert "Ready" not in launch.output


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("sim", {"audio": "gone.mp3"}, "gone.mp3: no such file"),
        ("sim", {"only": "kinect"}, "no node 'kinect'"),
        ("nao", {"robot": " "}, "give the NAO's address"),
        ("replay", {"bag": "gone"}, "gone: no such file"),
    ],
)
def test_a_wrong_argument_gets_one_line_and_a_failure(name, given, cause):
    with ros2_launch(name, **given) as launch:
        assert launch.finish() == 1
    assert [cause in line for line in errors_of(launch)] == [True]


def test_a_song_that_a_node_refuses_fails_the_launch():
    with ros2_launch("sim", audio=__file__) as launch:
        assert launch.finish() == 1
    assert launch.output.count(f"robot-dancer: {__file__}") == 1


def test_a_song_starts_without_the_nodes_that_no_other_launch_brings(params):
    given = {"only": "audio_file,audio_tempo", "params_file": params(audio_file="{seconds: 1}")}
    with ros2_launch("sim", **given) as launch:
        assert launch.finish() == 0
    assert "beat_tracker" in launch.wait_for("Ready: 2 nodes, without")


@pytest.mark.parametrize("composed", ["true", "false"])
def test_a_recording_of_a_replay_is_on_the_bags_clock(song, song_file, tmp_path, composed):
    first, second = tmp_path / "first.mcap", tmp_path / "second"
    assert robot_dancer("run", "--audio", song_file, "--seconds", 4, "--record", first)[0] == 0
    with ros2_launch(
        "replay", bag=first, loops=2, record=second, use_composition=composed
    ) as launch:
        assert launch.finish() == 0
    with AnyReader([second]) as bag:
        assert 7.5 < bag.duration / 1e9 < 9
    start, topics = read_bag(first)["/song_start"][0], read_bag(second)
    for topic in ("/diagnostics", "/joint_states", "/audio"):
        assert max(abs(seconds(each.header.stamp, start)) for each in topics[topic]) < 5, topic
