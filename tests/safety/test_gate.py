from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from robot_dancer import RobotDancerError
from robot_dancer.files.resources import resource
from robot_dancer.robot import JOINTS, STAND, Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower, SafetyGate
from robot_dancer.simulation.simulator import Simulator
from tests.support.poses import INDEX, IS_LEG, stance


def pose(base=STAND, **angles):
    changed = base.copy()
    changed[[INDEX[name] for name in angles]] = list(angles.values())
    return changed


def urdf_limits():
    """Read [lower, upper, velocity] by joint, with none of our own code."""
    robot = ElementTree.parse(resource("urdf/nao.urdf"))
    limits = [robot.find(f"joint[@name='{name}']/limit").attrib for name in JOINTS]
    return np.array(
        [[float(each[key]) for each in limits] for key in ("lower", "upper", "velocity")]
    )


def contacts_in_mujoco(robot, pose):
    """Pose the model; return how deep it is in itself, and how its soles lie, in metres."""
    model, data = robot.model, robot.data
    data.qpos[:] = [0, 0, 1, 1, 0, 0, 0, *pose]
    mujoco.mj_forward(model, data)
    left, right = data.body("l_foot"), data.body("r_foot")
    sole = left.xmat.reshape(3, 3)
    middle = (left.xpos + right.xpos) / 2
    depth = -data.contact.dist.min(initial=0)
    return depth, (right.xpos - left.xpos) @ sole, (data.subtree_com[1] - middle) @ sole


ANYTHING = arrays(float, 26, elements=st.floats(-4, 4) | st.just(np.nan))
# Wild legs are refused at once, so wild arms over legs that can stand reach much further.
ARMS_OVER_A_STANCE = st.builds(
    lambda arms, legs: np.where(IS_LEG, stance(*legs * (0.9, 0.4, 0.5, 0.2)), arms),
    arrays(float, 26, elements=st.floats(-2, 2), fill=st.nothing()),
    arrays(float, 4, elements=st.floats(-1, 1)),
)


@pytest.fixture(scope="module")
def model(body):
    return Simulator(body)


@given(st.lists(ANYTHING | ARMS_OVER_A_STANCE, min_size=1, max_size=4))
def test_whatever_goes_in_what_comes_out_is_safe(body, model, targets):
    (lower, upper, speeds), gate, before = urdf_limits(), SafetyGate(body), STAND
    for target in np.repeat(targets, 50, axis=0):
        after = gate.step(target)
        assert (lower <= after + 1e-9).all()
        assert (after <= upper + 1e-9).all()
        assert (abs(after - before) <= speeds * TICK + 1e-9).all()
        assert after[INDEX["LHipYawPitch"]] == after[INDEX["RHipYawPitch"]]
        depth, right_foot, centre = contacts_in_mujoco(model, after)
        assert depth == 0
        assert right_foot == pytest.approx([0, -0.1, 0], abs=0.007)
        assert (-0.047 < centre[0] < 0.11, abs(centre[1]) < 0.1) == (True, True)
        before = after


def test_the_judge_of_that_sees_a_hand_in_the_head(model):
    bad = pose(LShoulderPitch=-1.2, LShoulderRoll=0, LElbowYaw=0, LElbowRoll=-1.5)
    assert contacts_in_mujoco(model, bad)[0] > 0.001


def test_joints_that_a_robot_lacks_stay_still_and_raise_no_objection(body):
    follower = Follower(body.without("LWristYaw", "LHand"))
    waving = pose(HeadYaw=0.5, LWristYaw=1, LHand=1)
    follower.follow(Trajectory(np.array([0.0, 1.0]), np.array([STAND, waving])))
    *_, last = (follower.step(tick * TICK) for tick in range(51))
    assert (last, follower.objections) == (pytest.approx(pose(HeadYaw=0.5)), 0)


def test_a_robots_own_limits_narrow_ours_and_never_widen_them(body):
    gate = SafetyGate(body.with_limits({"HeadYaw": (-9, 0.5, 99)}))
    assert gate.fault(pose(HeadYaw=0.6)) == gate.fault(pose(HeadYaw=-2.2)) != ""
    assert not gate.fault(pose(HeadYaw=0.4))
    with pytest.raises(RobotDancerError, match="LKneePitch"):
        body.with_limits({"LKneePitch": (0, 0.1, 5)})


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
