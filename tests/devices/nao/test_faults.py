"""Each fault that a first day may bring, against the model of NAOqi on a made-up clock."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao.states import COMMANDS, NEXT_STATES, State
from robot_dancer.robot import Trajectory
from robot_dancer.safety.smoothing import STRAY
from tests.support.nao_bench import MOVING, Bench, keep_sending
from tests.support.naoqi import BODY_TYPES, CROUCH, NAO


def test_it_turns_life_off_wakes_stands_dances_and_rests(bench):
    bench.close()
    steps = [name for name in bench.commands() if name in {"setState", *MOVING}]
    assert steps == ["setState", "wakeUp", "goToPosture", *["angleInterpolation"] * 2, "rest"]
    assert (bench.robot.awake, bench.robot.pose) == (False, pytest.approx(CROUCH))


@pytest.mark.parametrize(
    ("event", "words"),
    [("fall", "has fallen"), ("chest_button", "motors off"), ("cut_motors", "motors off")],
)
@pytest.mark.parametrize("lag", [0.0, 0.12])
def test_a_robot_whose_motors_were_cut_is_left_alone_until_resume(event, words, lag):
    bench = Bench(lag).start().dance()
    cut = bench.robot.now
    getattr(bench.robot, event)()
    keep_sending(bench, 6)
    assert not {"wakeUp", "goToPosture", "rest"} & set(bench.commands(cut))
    assert (bench.robot.awake, words in bench.driver.trouble) == (False, True)
    bench.robot.put_on_feet()
    bench.run(2)
    assert not bench.robot.awake
    bench.driver.resume()
    bench.dance()


def test_the_chest_buttons_crouch_is_not_interrupted(bench):
    bench.robot.chest_button()
    keep_sending(bench, 3)
    assert bench.robot.pose == pytest.approx(CROUCH)


def test_a_resume_while_dancing_is_not_kept_for_a_later_fault(bench):
    bench.driver.resume()
    bench.robot.cut_motors()
    bench.run(4)
    assert (bench.robot.awake, bench.driver.state) == (False, State.HALTED)


def test_motors_cut_just_after_a_resume_stay_off(bench):
    bench.driver.stop()
    bench.until(State.HALTED)
    bench.driver.resume()
    bench.run(0.02)
    bench.robot.cut_motors()
    bench.run(4)
    assert (bench.robot.awake, bench.driver.state) == (False, State.HALTED)


@pytest.mark.parametrize("loss", ["connected", "mute"])
@pytest.mark.parametrize("caught", [False, True])
def test_after_a_reconnect_it_waits_for_resume(bench, loss, caught):
    lost, bench.reachable = bench.robot.now, False
    setattr(bench.session, loss, loss == "mute")
    assert bench.until(State.DISCONNECTED) < 1.7
    with pytest.raises(RobotDancerError, match="disconnected"):
        bench.driver.resume()
    keep_sending(bench, 8)
    assert bench.is_standing()  # by the last plan that it was sent
    if caught:
        bench.robot.cut_motors()
    bench.reachable = True
    keep_sending(bench, 3)
    assert (bench.commands(lost + 0.1), "connected again" in bench.driver.trouble) == ([], True)
    bench.driver.resume()
    bench.until(State.DANCING)
    bench.run(1)
    assert "angleInterpolation" not in bench.commands(lost + 0.1)  # nothing stale
    bench.dance()


def test_after_a_refused_move_it_stands_and_carries_on_and_in_time_forgets(bench):
    for _ in range(5):
        refused, bench.robot.refusals = bench.robot.now, 1
        bench.turn_head()
        bench.until(State.STANDING_UP)
        bench.until(State.DANCING)
        assert (bench.is_standing(), "wakeUp" in bench.commands(refused)) == (True, False)
        bench.run(61 if _ == 2 else 0)


@pytest.mark.parametrize("failures", [0, 100], ids=["moves are refused", "standing fails too"])
def test_three_tries_at_standing_up_and_then_it_rests(bench, failures):
    since = bench.robot.now
    bench.robot.refusals, bench.robot.failures_to_stand = 100, failures
    keep_sending(bench, 25)
    assert (bench.commands(since).count("goToPosture"), bench.commands()[-1]) == (3, "rest")
    assert (bench.robot.awake, "3 tries" in bench.driver.trouble) == (False, True)
    bench.robot.refusals = bench.robot.failures_to_stand = 0
    bench.driver.resume()
    bench.dance()


@pytest.mark.parametrize("refusals", [0, 1], ids=["settling", "settling is refused"])
def test_stop_leaves_it_standing_until_resume(bench, refusals):
    bench.robot.refusals = refusals
    bench.driver.stop()
    assert bench.until(State.HALTED) < 5
    keep_sending(bench, 2)
    assert (bench.is_standing(), "told to stop" in bench.driver.trouble) == (True, True)
    bench.driver.resume()
    bench.dance()
    assert bench.commands().count("wakeUp") == 1


def test_a_resume_while_it_settles_takes_back_the_stop(bench):
    bench.driver.stop()
    bench.until(State.SETTLING)
    bench.driver.resume()
    bench.dance()
    assert bench.commands().count("goToPosture") == 1


@pytest.mark.parametrize(
    ("method", "answer"),
    [
        ("getListData", "raise"),
        ("getListData", []),
        ("getListData", [True, "level", 0.0, *[0] * 25]),
        ("getListData", [True, math.nan, 0.0, *[0] * 25]),
        ("getListData", [True, 0.0, 0.0, *[None] * 25]),
        ("getAngles", [0.0] * 3),
        ("getPosition", None),
        ("getBatteryCharge", "full"),
        ("robotIsWakeUp", None),
        ("getState", "raise"),
    ],
)
def test_any_failure_to_watch_halts_it_and_the_watch_goes_on(bench, method, answer):
    bench.robot.odd[method] = answer
    assert bench.until(State.HALTED) < 0.1
    bench.until(lambda: not bench.robot.tasks, 0.2)
    halted = bench.robot.now
    keep_sending(bench, 1)
    assert (bench.commands(halted), "cannot be watched" in bench.driver.trouble) == ([], True)
    with pytest.raises(RobotDancerError, match="cannot be watched"):
        bench.driver.resume()
    bench.robot.odd, bench.robot.hot = {}, "HeadYaw"
    bench.until(lambda: not bench.robot.awake)
    assert "too hot at HeadYaw" in bench.driver.trouble


def test_a_fault_in_the_driver_itself_halts_it(bench, monkeypatch):
    monkeypatch.setattr(bench.driver.motion.lookahead, "plan", lambda start: 1 / 0)
    bench.turn_head()
    bench.until(State.HALTED, 0.5)
    assert "ZeroDivisionError" in bench.driver.trouble
    bench.close()
    assert not bench.robot.awake


@pytest.mark.parametrize("answer", ["raise", [["angleInterpolation"]], []])
def test_moves_are_ended_even_if_the_robot_will_not_list_them(bench, answer):
    bench.robot.odd["getTaskList"] = answer
    bench.turn_head(seconds=60)
    bench.run(0.3)
    bench.robot.lifted = True
    bench.until(lambda: bench.driver.state is State.HALTED and not bench.robot.tasks, 3)


@pytest.mark.parametrize("after", np.arange(0.05, 6, 0.5).round(2))
def test_a_close_at_any_moment_of_getting_up_leaves_the_motors_off(after):
    bench = Bench(lag=0.05).start()
    bench.run(after)
    closed = bench.robot.now
    assert bench.close() < 5
    bench.run(3)
    assert not bench.robot.awake
    assert not {"wakeUp", "goToPosture"} & set(bench.commands(closed + 0.06))


@pytest.mark.parametrize("reachable", [True, False])
def test_a_close_with_the_link_lost_tries_once_more_to_rest_it(bench, reachable):
    bench.session.connected, bench.reachable = False, reachable
    bench.until(State.DISCONNECTED)
    bench.close()
    assert bench.robot.awake != reachable


def test_without_rest_on_exit_it_is_left_standing():
    bench = Bench().start(rest_on_exit=False).dance()
    bench.close()
    assert bench.is_standing()


@pytest.mark.parametrize(
    ("key", "value", "words"), [("hot", "LKneePitch", "hot at LKneePitch"), ("battery", 9, "9 %")]
)
def test_heat_or_a_flat_battery_settles_and_rests_it(bench, key, value, words):
    setattr(bench.robot, key, value)
    bench.until(State.RESTING)
    assert bench.is_standing()
    bench.until(State.HALTED)
    assert (bench.robot.awake, words in bench.driver.trouble) == (False, True)
    for attempt in (bench.driver.resume, bench.start):
        with pytest.raises(RobotDancerError, match=words):
            attempt()


@pytest.mark.parametrize(("key", "value"), [("tilt", 1.4), ("lifted", True)])
def test_a_robot_off_its_feet_has_its_move_killed_and_is_sent_no_other(bench, key, value):
    since = bench.robot.now
    setattr(bench.robot, key, value)
    bench.until(State.HALTED, 0.6)
    keep_sending(bench, 1)
    bench.close()
    assert (set(bench.commands(since)), bench.robot.tasks) == ({"killTask"}, [])


def test_worn_foot_sensors_can_be_ignored():
    bench = Bench()
    bench.robot.lifted = True
    bench.robot.advance(2)
    with pytest.raises(RobotDancerError, match="no foot on the floor"):
        bench.start()
    bench.start(foot_sensors=False).dance()


@pytest.mark.parametrize(("from_almotion", "most"), [(True, 0.12), (False, 0.62)])
def test_a_tilt_is_taken_from_wherever_it_is_freshest(from_almotion, most):
    reactions = []
    for phase in (0.0, 0.17, 0.34):
        bench = Bench().start().dance()
        bench.run(phase)
        bench.robot.motion_knows_tilt, bench.robot.tilt = from_almotion, 1.0
        reactions.append(bench.until(lambda bench=bench: not bench.robot.tasks))
    assert most / 3 < max(reactions) < most


def test_a_fall_while_it_stands_up_ends_that():
    bench = Bench().start()
    bench.until(lambda: "goToPosture" in bench.commands())
    bench.robot.tilt = 1.0
    bench.until(lambda: bench.driver.state is State.HALTED and not bench.robot.tasks, 0.2)


@pytest.mark.parametrize("change", [{"wizard": True}, {"odd": {"setState": None}}])
def test_a_robot_that_keeps_its_autonomous_life_is_never_woken(change):
    bench = Bench()
    vars(bench.robot).update(change)
    bench.start().until(State.HALTED)
    assert "setup wizard" in bench.driver.trouble
    bench.close()
    assert bench.commands() == ["setState"]


def test_when_its_life_comes_back_on_it_is_left_to_it(bench):
    bench.robot.life = "solitary"
    bench.until(State.HALTED, 0.2)
    assert "autonomous life" in bench.driver.trouble
    bench.close()
    assert "rest" not in bench.commands()


def test_a_robot_that_will_not_wake_is_not_asked_again():
    bench = Bench()
    bench.robot.odd["wakeUp"] = False
    bench.start().run(5)
    assert (bench.commands(), "will not wake" in bench.driver.trouble) == (
        ["setState", "wakeUp"],
        True,
    )


def test_an_older_naoqi_that_lacks_some_methods_still_dances():
    bench = Bench()
    bench.lacking = {"ALAutonomousLife", "getPosition", "setBreathEnabled", "setMaxTryNumber"}
    bench.start().dance()


def test_joints_that_another_program_keeps_locked_end_in_a_halt():
    bench = Bench().start()
    bench.until(State.DANCING)
    bench.robot.lock_joints(1000)
    bench.turn_head()
    bench.until(State.HALTED)
    assert "no other program" in bench.driver.trouble
    assert [task.name for task in bench.robot.tasks] == ["angleInterpolationBezier"]


@pytest.mark.parametrize("body_type", BODY_TYPES)
def test_each_body_type_dances_within_its_own_limits_and_rests(body_type):
    bench = Bench(body_type=body_type)
    bench.robot.limits["HeadYaw"][1:3] = 0.8, 0.5
    bench.start().until(State.DANCING)
    far = NAO.stand + NAO.vector(HeadYaw=1.5, LWristYaw=1, RHand=0.5)
    times = bench.robot.now + np.array([0.2, 0.7, 3])
    bench.driver.follow(Trajectory(times, np.array([NAO.stand, far, far])))
    bench.run(2.8)
    wrist = bench.robot.pose[NAO.index("LWristYaw")]
    assert wrist == pytest.approx(1.0 * (body_type in ("H25", "T14")), abs=STRAY)
    assert 0.78 <= bench.robot.pose[0] <= np.array(bench.robot.track)[:, 1].max() < 0.8
    bench.close()
    assert ("refused" in bench.commands(), bench.robot.awake) == (False, False)


@pytest.mark.parametrize(
    ("odd", "words"),
    [
        ({"getBodyNames": ["WheelFL"], "getLimits": [[-1, 1, 1, 1]]}, "is not a NAO"),
        ({"getLimits": [[-1, 1, 1, 1]]}, "no usable joint limits"),
        ({"getListData": None}, "for tilt and heat"),
    ],
)
def test_a_robot_that_makes_no_sense_is_refused_untouched(odd, words):
    bench = Bench()
    bench.robot.odd = odd
    with pytest.raises(RobotDancerError, match=words):
        bench.start()
    assert bench.commands() == []


def test_a_command_outside_its_state_never_reaches_the_robot(bench):
    with pytest.raises(AssertionError, match="wakeUp"):
        bench.driver.link.start("ALMotion.wakeUp")


def test_the_manual_draws_these_states_and_lists_their_commands():
    page = (Path(__file__).parents[3] / "docs/methods/nao-driver.md").read_text()
    arrows = set(re.findall(r"^ +(\w+) --> (\w+)", page, re.MULTILINE))
    drawn = {(State[old.upper()], State[new.upper()]) for old, new in arrows}
    # The page says in words that any state may lose its link.
    always = {(state, State.DISCONNECTED) for state in State if NEXT_STATES[state]}
    assert drawn - always == {(old, new) for old in State for new in NEXT_STATES[old]} - always
    for state, commands in COMMANDS.items():
        row = re.search(rf"^\| {state.value} \|.*\|(.*)\|$", page, re.MULTILINE | re.IGNORECASE)
        assert set(re.findall(r"`(\w+)`", row[1])) == commands
