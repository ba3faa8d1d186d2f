"""Two shows on one machine, or on one network."""

import os
import signal

import pytest
import rclpy

from tests.support.launching import Session, plan
from tests.support.system import ROBOT_DANCER, assert_one_line, finish, process, robot_dancer

SHORT = ["--audio", "built-in", "--seconds", 0.2]


@pytest.mark.long
def test_a_second_show_keeps_to_itself_or_is_refused_and_names_the_first(probe):
    probe.listen("audio")
    with process(ROBOT_DANCER, "run", "--audio", "topic") as first:
        probe.wait_for_status("simulator")
        name = f"`robot-dancer run --audio topic` (process {first.pid})"
        assert_one_line(robot_dancer("run", *SHORT), name, "--namespace")
        planned = plan("sim", play="false")
        with Session.of_a_launch(planned) as launch:
            assert (launch.finish(), name in launch.output) == (os.EX_CONFIG, True)

        status, output, errors = robot_dancer("demo", "--headless", "--seconds", 0.2)
        assert (status, "0.2 s" in output, name in errors) == (0, True, True), errors
        assert robot_dancer("run", *SHORT, "--namespace", "second")[0] == 0
        probe.pause(0.1)
        assert probe.heard["audio"] == []

        probe.start("audio_file")  # started by hand, to join
        probe.wait(lambda: probe.heard["audio"], "the joining node's sound")
        assert finish(first, signal.SIGINT)[0] == 0


@pytest.mark.long
def test_a_robot_that_waits_alone_is_safe_from_a_replay_but_a_show_can_be_split(probe):
    robot = probe.start("simulator")
    probe.wait_for_status("simulator")
    assert_one_line(robot_dancer("replay", "take.mcap"), f"(process {robot.pid})")
    assert robot_dancer("run", *SHORT, "--robot", "none")[0] == 0


def test_a_show_that_reaches_other_machines_looks_for_another_there(probe):
    """A node of no process of ours, and a peer that is given by its address, stand for those."""
    stranger = rclpy.create_node("choreographer", context=probe.node.context)
    probe.callback(stranger.destroy_node)
    env = os.environ | {"ROS_STATIC_PEERS": "127.0.0.1"}
    assert_one_line(robot_dancer("run", *SHORT, env=env), "on the network", "choreographer")
