import numpy as np
import pytest

from robot_dancer import RobotDancerError, routes
from robot_dancer.chain.local_show import local_show
from robot_dancer.diagnostics import ERROR
from robot_dancer.robot import TorsoPose
from robot_dancer.settings import Settings
from robot_dancer.simulation.floor import has_fallen


@pytest.mark.parametrize(
    ("height", "pitch", "fallen"),
    [(0.31, 0.1, False), (0.22, 0.55, False), (0.3, 1, True), (0.1, 0, True), (np.nan, 0, True)],
)
def test_a_bow_is_no_fall_and_a_collapse_is_one(height, pitch, fallen):
    turn = np.array([np.cos(pitch / 2), 0, np.sin(pitch / 2), 0])
    assert has_fallen(TorsoPose(0, np.array([0, 0, height]), turn)) == fallen


def test_a_robot_that_is_pushed_over_in_mujoco_ends_the_show_with_an_error():
    said = []

    def push_it_over():
        with local_show() as show:
            show.start("simulator", Settings())
            sink = show.parts["simulator"]
            sink.host.listen(routes.DIAGNOSTICS, lambda each: said.extend(each.statuses))
            sink._robot.data.qvel[1] = 2.0
            show.run(lambda: len(said) > 30)

    with pytest.raises(RobotDancerError, match="the simulated robot has fallen"):
        push_it_over()
    assert any(each.level == ERROR and "has fallen" in each.message for each in said)
    assert len(said) < 30
