"""Other packages' programs under the real `ros2 launch`: stand-ins, and Gazebo if it is there."""

import signal

import numpy as np
import pytest

from tests.support import gazebo_stand_in
from tests.support.bags import read_bag
from tests.support.launching import ros2_launch

pytestmark = pytest.mark.ros2


@pytest.fixture
def env(tmp_path):
    return gazebo_stand_in.install(tmp_path)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_gazebo_and_rviz_end_with_the_launch_even_if_they_ignore_ctrl_c(env, ending):
    with ros2_launch("gazebo", terminal=True, env=env | {"STUBBORN": "1"}, rviz="true") as launch:
        launch.wait_for("started: ", count=5)
        assert launch.wait_for("started: gz sim -s -r").endswith("gazebo_world.sdf\n")
        assert "robot_dancer.rviz" in launch.wait_for("started: rviz2")
        launch.child.send_signal(ending)
        launch.finish()


@pytest.mark.parametrize("program", ["gz", "create", "parameter_bridge"])
def test_a_program_that_fails_ends_the_launch_with_its_cause(env, program):
    with ros2_launch("gazebo", env=env | {"FAILING": program}, gui="false") as launch:
        assert launch.finish() == 1
    assert f"status 1: [Err] {program} is broken" in launch.wait_for("has failed with")


def test_a_robot_that_never_appears_ends_the_launch(env):
    with ros2_launch("gazebo", env=env, gui="false") as launch:
        assert "gazebo_relay" in launch.wait_for("Still starting:")
        assert launch.finish() == 1
    assert "for 60 s" in launch.wait_for("has been waiting for")


@pytest.mark.ros2("gz")
def test_the_robot_stands_up_and_dances_in_gazebo(params, tmp_path):
    given = {"params_file": params(audio_file="{seconds: 12}"), "record": tmp_path / "take"}
    with ros2_launch("gazebo", gui="false", **given) as launch:
        launch.wait_for("Ready:")
        assert launch.finish() == 0
    states = read_bag(tmp_path / "take")["/joint_states"]
    angles = dict(zip(states[0].name, np.array([each.position for each in states]).T, strict=True))
    assert angles["LKneePitch"][-1] > 0.2
    assert np.ptp(angles["LShoulderPitch"][len(states) // 2 :]) > 0.3
