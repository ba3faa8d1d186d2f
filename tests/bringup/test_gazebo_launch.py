"""gazebo.launch.py on the real Gazebo: its plan's processes, and under the real `ros2 launch`."""

import signal

import pytest

from tests.support import rviz_stand_in
from tests.support.gazebo import assert_danced_on_the_beat, gazebo, server_of  # noqa: F401
from tests.support.launching import Session, plan, ros2_launch

pytestmark = [pytest.mark.long, pytest.mark.usefixtures("gazebo")]


@pytest.mark.parametrize("clock", ["true", "false"])
def test_the_launchs_process_dances_on_either_clock(params, tmp_path, clock):
    given = {"params_file": params(audio_file="{seconds: 10}"), "record": tmp_path / "take"}
    planned = plan("gazebo", gui="false", use_sim_time=clock, **given)
    with Session.of_a_launch(planned) as show:
        show.wait_for("Ready:")
        assert show.finish() == 0, show.output
    assert "upright" in show.wait_for("Robot:")
    if clock == "true":
        assert_danced_on_the_beat(tmp_path / "take")


@pytest.mark.ros2
@pytest.mark.parametrize("composed", ["true", "false"])
def test_the_robot_dances_in_gazebo(params, tmp_path, composed):
    given = {"params_file": params(audio_file="{seconds: 12}"), "record": tmp_path / "take"}
    with ros2_launch("gazebo", gui="false", use_composition=composed, **given) as launch:
        launch.wait_for("Ready:")
        assert launch.finish() == 0
    assert_danced_on_the_beat(tmp_path / "take")


@pytest.mark.ros2
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_gazebo_and_rviz_end_with_the_launch(tmp_path, ending):
    env = rviz_stand_in.install(tmp_path)
    with ros2_launch("gazebo", terminal=True, env=env, rviz="true", gui="false") as launch:
        launch.wait_for("Ready:")
        assert server_of(launch)
        assert "robot_dancer.rviz" in launch.wait_for("started: rviz2")
        launch.child.send_signal(ending)
        launch.finish()


@pytest.mark.ros2
def test_a_world_that_is_missing_ends_the_launch_with_its_name(tmp_path):
    with ros2_launch("gazebo", gui="false", world=tmp_path / "hall.sdf") as launch:
        assert launch.finish() == 1
    assert launch.wait_for("hall.sdf: no such file")
