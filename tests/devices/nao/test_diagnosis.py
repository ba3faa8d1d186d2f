"""What NAOqi says of itself: its fall manager, its diagnosis, its power and its warmth."""

import contextlib

import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao.states import State
from tests.support.nao_bench import MOVING, Bench, keep_sending


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"fall_manager": False}, "has its fall manager off; turn that on"),
        ({"passive": [1, ["InertialSensor"]]}, "fall manager off, and a fault in InertialSensor"),
        ({"passive": [1, ["LElbowRoll", "Sonar"]]}, "reports a fault in LElbowRoll;"),
        ({"active": [1, ["HeadYaw"]]}, "reports a fault in HeadYaw;"),
        ({"active": [2, ["Battery"]]}, "reports a fault in Battery;"),
        ({"stiffness": {"RShoulderPitch": 0.0}}, "has no power in RArm;"),
    ],
)
def test_a_robot_that_is_unguarded_or_has_a_fault_is_rested_and_says_why(bench, change, words):
    healthy = {name: getattr(bench.robot, name) for name in change}
    vars(bench.robot).update(change)
    assert bench.until(lambda: bench.driver.state is not State.DANCING) < 0.3
    keep_sending(bench, 10)
    assert (bench.robot.awake, words in bench.driver.trouble) == (False, True)
    since = bench.robot.now
    with contextlib.suppress(RobotDancerError):
        bench.driver.resume()  # only a robot that is awake shows which limb has no power
    keep_sending(bench, 8)
    assert (bench.robot.awake, "angleInterpolation" in bench.commands(since)) == (False, False)
    vars(bench.robot).update(healthy)
    bench.run(1)
    bench.driver.resume()
    bench.dance()


def test_a_robot_with_a_limp_leg_is_stopped_at_once_and_left_alone(bench):
    since, bench.robot.stiffness = bench.robot.now, {"LKneePitch": 0.0}
    assert bench.until(State.HALTED) < 0.1
    keep_sending(bench, 3)
    assert "has no power in LLeg" in bench.driver.trouble
    bench.close()
    assert not MOVING & set(bench.commands(since))


def test_a_robot_whose_fall_manager_is_off_is_never_woken():
    bench = Bench()
    bench.robot.fall_manager = False
    with pytest.raises(RobotDancerError, match="fall manager off"):
        bench.start()
    assert bench.commands() == []


def test_a_robot_with_no_legs_needs_no_fall_manager_nor_a_diagnosis():
    bench = Bench(body_type="T14")
    bench.robot.fall_manager, bench.lacking = False, {"ALDiagnosis"}
    assert bench.start().dance().driver.trouble == ""


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"degrees": {"RKneePitch": 69.0}}, "is over 68 °C at RKneePitch"),
        ({"passive": [1, ["Sonar"]]}, "reports a fault in Sonar"),
        ({"passive": [0, ["LHand"]], "stiffness": {"LHand": 0.0}}, ""),
    ],
)
def test_warmth_and_lesser_faults_are_warned_of_while_it_dances_on(bench, change, words):
    vars(bench.robot).update(change)
    keep_sending(bench, 1)
    warning = bench.driver.warning
    assert (bench.driver.state, words in warning, bool(warning)) == (
        State.DANCING,
        True,
        bool(words),
    )


@pytest.mark.parametrize(
    "method", ["getFallManagerEnabled", "getActiveDiagnosis", "getStiffnesses"]
)
@pytest.mark.parametrize("answer", ["raise", "?"])
def test_it_stays_halted_for_as_long_as_it_cannot_ask(bench, method, answer):
    bench.robot.odd[method] = answer
    bench.until(State.HALTED, 0.5)
    for _ in range(8):
        bench.run(0.05)
        with pytest.raises(RobotDancerError, match="cannot be watched"):
            bench.driver.resume()
