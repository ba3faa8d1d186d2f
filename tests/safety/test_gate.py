import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from robot_dancer import RobotDancerError
from robot_dancer.robot import Trajectory
from robot_dancer.robot.nao import INDEX, JOINTS, STAND
from robot_dancer.robot.posture import stance
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower, SafetyGate


def pose(base=STAND, **angles):
    changed = base.copy()
    changed[[INDEX[name] for name in angles]] = list(angles.values())
    return changed


@given(
    st.lists(arrays(float, 26, elements=st.floats(-4, 4) | st.just(np.nan)), min_size=1, max_size=4)
)
def test_whatever_goes_in_what_comes_out_is_safe(body, targets):
    gate, before = SafetyGate(body), STAND
    for target in np.repeat(targets, 25, axis=0):
        after = gate.step(target)
        assert (body.lower <= after + 1e-9).all()
        assert (after <= body.upper + 1e-9).all()
        assert (abs(after - before) <= body.speeds * TICK + 1e-9).all()
        assert after[INDEX["LHipYawPitch"]] == after[INDEX["RHipYawPitch"]]
        assert not gate.fault(after)
        before = after


@pytest.mark.parametrize(
    ("bad", "fault"),
    [
        (pose(LElbowRoll=0.2), "LElbowRoll is out of range"),
        (pose(HeadYaw=1.5, HeadPitch=0.4), "HeadPitch is out of range"),
        (pose(RAnklePitch=-1.0, RAnkleRoll=-0.3), "RAnkleRoll is out of range"),
        (pose(LShoulderRoll=-0.3, LElbowYaw=0, LElbowRoll=-1.5), "collide"),
        (pose(LShoulderPitch=-1.2, LShoulderRoll=0, LElbowYaw=0, LElbowRoll=-1.5), "head and l_"),
        (pose(LKneePitch=1.0), "a foot leaves"),
        (pose(LAnklePitch=-0.6, RAnklePitch=-0.6), "weight is not over the feet"),
        (stance(sway=0.34), "weight is not over the feet"),
    ],
)
def test_each_kind_of_fault_is_named_and_never_reached(body, bad, fault):
    gate = SafetyGate(body)
    assert fault in gate.fault(bad)
    for _ in range(100):
        gate.step(bad)
    assert gate.objection
    assert abs(gate.pose - bad).max() > 0.01


def test_a_jump_is_slowed_and_still_arrives(body):
    gate, target = SafetyGate(body), pose(HeadYaw=1)
    assert gate.step(target)[INDEX["HeadYaw"]] < 0.05
    assert gate.objection == "HeadYaw is too fast"
    for _ in range(60):
        gate.step(target)
    assert (gate.pose, gate.objection) == (pytest.approx(target), "")


@pytest.mark.parametrize(("speed", "objection"), [(17.3, ""), (17.5, "LWristYaw is too fast")])
def test_the_limit_is_the_lower_of_the_published_speeds(body, speed, objection):
    gate = SafetyGate(body)
    gate.step(pose(LWristYaw=speed * TICK))
    assert gate.objection == objection


def test_the_weight_may_not_be_thrown_sideways(body):
    gate = SafetyGate(body)
    gate.step(stance(sway=0.07))
    assert gate.objection == "the weight shifts too fast"


def test_safe_motion_passes_untouched(body):
    gate = SafetyGate(body)
    for angle in np.sin(np.linspace(0, 6, 100)) ** 3:
        target = pose(stance(crouch=0.3 * angle, sway=0.1 * angle), HeadYaw=angle)
        assert gate.step(target) == pytest.approx(target)


def test_a_follower_splices_and_then_returns_to_standing(body):
    follower = Follower(body)
    follower.follow(Trajectory(np.array([0.0, 2.0]), np.array([STAND, pose(HeadYaw=1)])))
    follower.follow(
        Trajectory(np.array([1.0, 2.0]), np.array([pose(HeadYaw=0.5), pose(HeadYaw=-0.5)]))
    )
    yaws = [follower.step(tick * TICK)[0] for tick in range(251)]
    assert [yaws[tick] for tick in (0, 50, 100, 250)] == pytest.approx([0, 0.5, -0.5, 0], abs=0.03)


def test_a_trajectory_with_nan_names_the_joint():
    with pytest.raises(RobotDancerError, match=JOINTS[3]):
        Trajectory(np.zeros(1), pose(**{JOINTS[3]: np.nan})[None])
