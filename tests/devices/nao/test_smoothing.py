"""What a robot that rounds its keys really does, judged by its own limits and by MuJoCo."""

import numpy as np
import pytest

from robot_dancer.devices.nao.states import State
from robot_dancer.robot import Trajectory
from tests.support.nao_bench import Bench
from tests.support.nao_dancing import dance_set_list, room_left, strays
from tests.support.naoqi import NAO, Naoqi

SLACK = {"LShoulderRoll": -0.6, "LShoulderPitch": 0.3, "LElbowRoll": 0.9}
DASHES = {
    "to the end of a range": (NAO.vector(LElbowRoll=0.975, LHand=0.75, HeadYaw=2.085), 0.3),
    "faster than the motors": (NAO.vector(HeadYaw=2.0, RShoulderPitch=-3.0), 0.2),
    "into a thigh": (NAO.vector(**SLACK), 0.4),
}


def test_the_stand_in_carries_its_velocity_into_a_new_move():
    robot = Naoqi()
    robot.awake = True
    robot.call("angleInterpolation", ["HeadYaw"], [[2.0]], [[1.0]], True)
    robot.advance(0.5)
    here = robot.pose[0]
    robot.call("angleInterpolation", ["HeadYaw"], [[here]], [[1.0]], True)
    robot.call("killTask", robot.tasks[0].id)
    robot.advance(2.0)
    # At 3 rad/s, a cubic that must be back in 1 s goes on by 4/27 of 3 rad.
    furthest = np.array(robot.track)[:, 1].max()
    assert (furthest - here, robot.pose[0]) == pytest.approx((0.44, here), abs=0.07)


@pytest.mark.parametrize(
    ("footwork", "moves"), [(False, slice(0, None, 4)), (True, slice(0, 8, 4))]
)
def test_a_fast_dance_stays_within_every_limit(repertoire, footwork, moves):
    bench = Bench().start(footwork=footwork)
    poses = dance_set_list(bench, repertoire.library[moves], 150, footwork=footwork)
    assert min(room := room_left(bench.robot, poses)) > 0, room
    assert strays(bench.robot)[1] < 0.01
    follower = bench.driver.motion.lookahead.follower
    assert (follower.objections, "refused" in bench.commands()) == (0, False)


@pytest.mark.parametrize("name", DASHES)
@pytest.mark.parametrize("resent", [False, True], ids=["sent once", "handed over on the way"])
def test_a_dash_and_a_long_hold_do_not_overshoot(name, resent):
    bench, (way, seconds) = Bench().start(), DASHES[name]
    bench.until(State.DANCING)
    start = bench.robot.now
    dash = Trajectory(
        start + np.array([0.3, 0.3 + seconds, 4]), NAO.stand + np.outer([0, 1, 1], way)
    )
    for _ in range(8 if resent else 1):
        bench.driver.follow(dash)
        bench.run(0.13)
    bench.until(lambda: not bench.robot.tasks)
    track = np.array(bench.robot.track)
    poses = track[track[:, 0] > start, 1:]
    assert abs(poses - NAO.stand).max() > 0.3
    assert min(room := room_left(bench.robot, poses)) > 0, room
