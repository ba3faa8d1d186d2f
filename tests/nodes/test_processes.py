"""Nodes as separate processes, over DDS."""

import io
import signal

import numpy as np
import pytest
from rcl_interfaces.srv import DescribeParameters, GetParameters

from robot_dancer.dance import STAND, Trajectory
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer_nodes.base import ERROR, WARN
from tests.support.bags import seconds
from tests.support.music import save_take
from tests.support.system import assert_one_line, finish


def test_the_graph_gives_the_same_beats_as_the_file_command(
    probe, command, song, song_file, tmp_path
):
    take = save_take(tmp_path / "dancer.npz", make_dancer(song.beats))
    expected = np.loadtxt(io.StringIO(command("beats", song_file, "--skeleton", take)[1]))
    assert expected.tolist() != np.loadtxt(io.StringIO(command("beats", song_file)[1])).tolist()
    probe.listen("beat", "chord", "note", "joint_trajectory", "song_start")
    names = ("audio_tempo", "visual_tempo", "chord_classifier", "choreographer", "singer")
    nodes = {name: probe.start(name) for name in names}
    nodes["beat_tracker"] = probe.start("beat_tracker", vision_patience=3)
    dancer = probe.start("skeleton_file", path=take, rate=2)
    for name in (*nodes, "skeleton_file"):
        probe.wait_for_status(name)

    player = probe.start("audio_file", path=song_file, rate=2, subscribers=2)
    probe.wait(lambda: len(probe.heard["joint_trajectory"]) == len(expected), "the last beat")

    (start,) = probe.heard["song_start"]
    found = [(seconds(beat.time, start), beat.bar_position) for beat in probe.heard["beat"]]
    assert np.array(found) == pytest.approx(expected, abs=0.00051)
    assert {(0, "maj"), (9, "min"), (5, "maj"), (7, "maj")} <= {
        (c.root, c.quality) for c in probe.heard["chord"]
    }
    assert {note.pitch for note in probe.heard["note"]} >= {60, 57, 65, 67}
    assert finish(player)[0] == finish(dancer)[0] == 0
    for name, node in nodes.items():
        assert finish(node, signal.SIGINT) == (0, "", ""), name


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
    assert probe.wait_for_status("beat_tracker", "no messages on audio_features").level == WARN
    assert_one_line(finish(probe.start("singer", velocty=3)), "did you mean 'velocity'")
    assert_one_line(finish(probe.start("singer", velocity=300)), "velocity must be 1 to 127")
    assert_one_line(finish(probe.start("audio_file", path="gone.wav")), "gone.wav")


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
        (turn_head(-9), "clocks", WARN),
        (poisoned, "HeadYaw", ERROR),
        (misnamed, "Tail", ERROR),
    ]:
        publisher.publish(message)
        assert probe.wait_for_status("simulator", cause).level == level
    assert max(abs(state.position[0]) for state in probe.heard["joint_states"]) < 0.01
    publisher.publish(turn_head(0.2))
    probe.wait(lambda: probe.heard["joint_states"][-1].position[0] > 0.95, "the head to turn")
    probe.wait(lambda: probe.heard["joint_states"][-1].position[0] < 0.01, "the head to come back")
