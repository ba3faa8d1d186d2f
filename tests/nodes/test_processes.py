"""Nodes as separate processes, over DDS."""

import io
import os
import signal
import sys

import numpy as np
import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from rcl_interfaces.srv import DescribeParameters, GetParameters, SetParameters
from rclpy.parameter import Parameter
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState
from visualization_msgs.msg import Marker, MarkerArray

from robot_dancer.audio import AudioBlock
from robot_dancer.robot import JOINTS, STAND, Trajectory
from robot_dancer.synthetic.dancer import make_dancer
from tests.support.bags import seconds
from tests.support.music import save_take
from tests.support.system import assert_one_line, finish, process, require


@pytest.mark.long
def test_the_graph_gives_the_same_beats_as_the_file_command(
    probe, command, song, song_file, tmp_path
):
    take = save_take(tmp_path / "dancer.npz", make_dancer(song.beats))
    expected = np.loadtxt(io.StringIO(command("beats", song_file, "--skeleton", take)[1]))
    assert expected.tolist() != np.loadtxt(io.StringIO(command("beats", song_file)[1])).tolist()
    probe.listen("beat", "pitches", "chord", "note", "joint_trajectory", "song_start")
    names = (
        "audio_tempo",
        "visual_tempo",
        "pitch_tracker",
        "chord_classifier",
        "choreographer",
        "singer",
    )
    nodes = {name: probe.start(name) for name in names}
    nodes["beat_tracker"] = probe.start("beat_tracker", vision_patience=3)
    dancer = probe.start("skeleton_file", path=take, rate=2)
    for name in (*nodes, "skeleton_file"):
        probe.wait_for_status(name)

    player = probe.start("audio_file", path=song_file, rate=2, subscribers=3)
    probe.wait(lambda: len(probe.heard["joint_trajectory"]) == len(expected), "the last beat")

    (start,) = probe.heard["song_start"]
    found = [(seconds(beat.time, start), beat.bar_position) for beat in probe.heard["beat"]]
    assert np.array(found) == pytest.approx(expected, abs=0.00051)
    assert {(0, "maj"), (9, "min"), (5, "maj"), (7, "maj")} <= {
        (c.root, c.quality) for c in probe.heard["chord"]
    }
    assert {note.pitch for note in probe.heard["note"]} >= {60, 57, 65, 67}
    heard = probe.codec.decode("pitches", probe.heard["pitches"][40])
    assert heard.bass[-1].argmax() + 21 == 36
    assert finish(player)[0] == finish(dancer)[0] == 0
    for name, node in nodes.items():
        status, output, errors = finish(node, signal.SIGINT)
        assert (status, output, "ERROR" in errors or "Traceback" in errors) == (0, "", False), name


@pytest.mark.long
def test_parameters_are_declared_described_and_checked(probe):
    probe.start("beat_tracker", lead=1)
    (lead,) = probe.call(
        DescribeParameters, "beat_tracker/describe_parameters", names=["lead"]
    ).descriptors
    assert ("announced" in lead.description, lead.floating_point_range[0].to_value) == (True, 2)
    assert (
        probe.call(GetParameters, "beat_tracker/get_parameters", names=["lead"])
        .values[0]
        .double_value
        == 1
    )
    assert (
        probe.wait_for_status("beat_tracker", "no messages on audio_features").level
        == DiagnosticStatus.WARN
    )
    assert_one_line(finish(probe.start("singer", velocty=3)), "did you mean 'velocity'")
    assert_one_line(finish(probe.start("singer", velocity=300)), "velocity must be 1 to 127")
    assert_one_line(finish(probe.start("audio_file", path="gone.wav")), "gone.wav")


def test_a_node_alone_ignores_other_packages_parameters_and_takes_1_for_1_0(probe, tmp_path):
    (file := tmp_path / "all.yaml").write_text("/**: {ros__parameters: {robot_name: a, legato: 1}}")
    module = (sys.executable, "-m", "robot_dancer_nodes.singer")
    probe.enter_context(process(*module, "--ros-args", "--params-file", file))
    whole_number = Parameter("latency", value=0).to_parameter_msg()
    (result,) = probe.call(
        SetParameters, "singer/set_parameters", parameters=[whole_number]
    ).results
    (legato,) = probe.call(GetParameters, "singer/get_parameters", names=["legato"]).values
    assert (result.successful, legato.double_value) == (True, 1)


def test_a_song_on_a_clock_that_has_not_started_says_so(probe):
    probe.start("audio_file", use_sim_time=True)
    assert probe.wait_for_status("audio_file", "waiting for /clock").level == DiagnosticStatus.WARN


def test_the_simulator_refuses_bad_trajectories_and_follows_good_ones(probe):
    probe.listen("joint_states")
    probe.start("simulator")
    publisher = probe.offer("joint_trajectory")

    def turn_head(delay=0.0):
        poses = np.array([STAND, STAND + np.eye(26)[0]])
        return probe.codec.encode(Trajectory(probe.now() + delay + np.array([0, 0.5]), poses))[1]

    poisoned, misnamed = turn_head(), turn_head()
    poisoned.points[1].positions[0], misnamed.joint_names[0] = np.nan, "Tail"
    for message, cause, level in [
        (turn_head(-9), "clocks", DiagnosticStatus.WARN),
        (poisoned, "HeadYaw", DiagnosticStatus.ERROR),
        (misnamed, "Tail", DiagnosticStatus.ERROR),
    ]:
        publisher.publish(message)
        assert probe.wait_for_status("simulator", cause).level == level
    assert max(abs(state.position[0]) for state in probe.heard["joint_states"]) < 0.01
    publisher.publish(turn_head(0.2))
    probe.wait(lambda: probe.heard["joint_states"][-1].position[0] > 0.95, "the head to turn")
    probe.wait(lambda: probe.heard["joint_states"][-1].position[0] < 0.01, "the head to come back")


def test_the_azure_drivers_markers_become_a_skeleton(probe):
    probe.listen("skeleton")
    probe.start("kinect_markers")
    publisher = probe.offer("body_tracking_data")
    head = Marker(header=probe.codec.header(probe.now()), id=326)
    head.pose.position.x, head.pose.position.y, head.pose.position.z = 0.1, -0.6, 2.0
    skeleton = probe.wait(
        lambda: publisher.publish(MarkerArray(markers=[head])) or probe.heard["skeleton"],
        "a skeleton",
    )[0]
    point = skeleton.positions[skeleton.joint_names.index("head")]
    assert (skeleton.body_id, point.x, point.y, point.z) == (3, -2.0, 0.1, 0.6)
    assert skeleton.header.stamp == head.header.stamp


@pytest.mark.long
def test_a_machine_whose_clock_is_off_is_reported(probe):
    probe.start("beat_tracker")
    singer = [sys.executable, "-m", "robot_dancer_nodes.singer"]
    env = os.environ | {"FAKETIME_DONT_FAKE_MONOTONIC": "1"}
    with process(require("faketime", "faketime"), "-f", "+2", *singer, env=env):
        status = probe.wait_for_status("beat_tracker", "s at singer")
    assert float(next(v.value for v in status.values if "skew" in v.key)) == pytest.approx(
        2, abs=0.2
    )


@pytest.mark.long
def test_a_paused_process_is_not_taken_for_a_wrong_clock(probe):
    tracker = probe.start("beat_tracker")
    probe.start("simulator")
    for name in ("beat_tracker", "simulator"):
        probe.wait_for_status(name)
    tracker.send_signal(signal.SIGSTOP)
    for _ in range(5):
        probe.wait_for_status("simulator")
    tracker.send_signal(signal.SIGCONT)
    for _ in range(2):
        probe.wait_for_status("beat_tracker")
    assert "chrony" not in finish(tracker, signal.SIGINT)[2]


def test_the_gazebo_relay_sends_dense_safe_points_on_gazebos_clock(probe):
    probe.listen("gazebo/joint_trajectory", "/clock")
    probe.start("gazebo_relay", use_sim_time=True)
    clock, publisher = probe.offer("gazebo/clock"), probe.offer("joint_trajectory")
    probe.codec.origin = 0
    probe.wait(
        lambda: clock.publish(Clock(clock=probe.codec.stamp(7))) or len(probe.heard["/clock"]) > 20,
        "the clock",
    )
    states, heard = probe.offer("gazebo/joint_states"), probe.heard["gazebo/joint_trajectory"]
    probe.wait(
        lambda: states.publish(JointState(name=JOINTS, position=[0.0] * 26)) or heard,
        "a first move",
    )
    rising = probe.codec.decode("joint_trajectory", heard[0])
    assert rising.poses[[0, -1]] == pytest.approx(np.array([0 * STAND, STAND]), abs=0.04)
    standing = JointState(name=JOINTS, position=STAND.tolist())
    for _ in range(10):
        states.publish(standing)
        probe.pause(0.05)
    too_far = Trajectory(np.array([10.1, 12.1]), np.array([STAND, STAND + 3 * np.eye(26)[0]]))
    publisher.publish(probe.codec.encode(too_far)[1])
    (message,) = probe.wait(lambda: heard[1:], "points")
    sent = probe.codec.decode("joint_trajectory", message)
    assert (sent.times[0], np.diff(sent.times).max()) == pytest.approx((7, 0.02), abs=0.001)
    assert (sent.poses[:, 0].max(), sent.poses[-1, 0]) == pytest.approx((2.0857, 0), abs=0.01)


@pytest.mark.long
def test_lost_sound_time_going_back_and_a_dead_node_are_named(probe):
    probe.start("choreographer")
    ear = probe.start("audio_tempo")
    publisher = probe.offer("audio")
    for times, cause in (
        ((0, 0.04, 0.12), "0.04 s of audio was lost"),
        ((-9,), "went back by 9.2"),
    ):
        for time in times:
            publisher.publish(probe.codec.encode(AudioBlock(time + 50, 16_000, np.zeros(640)))[1])
        probe.wait_for_status("audio_tempo", cause)
    probe.wait_for_status("choreographer")
    probe.wait_for_status("audio_tempo")
    ear.kill()
    probe.wait_for_status("choreographer", "audio_tempo has stopped reporting")


def test_a_node_started_by_itself_keeps_blas_to_one_thread():
    env = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name}
    count = "import os, robot_dancer_nodes, numpy; print(len(os.listdir('/proc/self/task')))"
    with process(sys.executable, "-c", count, env=env) as child:
        assert finish(child)[1] == "1\n"
