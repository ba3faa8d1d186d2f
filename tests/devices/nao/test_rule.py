"""Faults and requests in any order, with the driver's rule judged from the robot's side."""

from contextlib import suppress

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao.states import State
from tests.support.nao_bench import STEP, Bench
from tests.support.naoqi import MEMORY_PERIOD

WAITS = st.sampled_from([3.0, 0.0, 0.03, 0.2, 0.7, 1.5, 12.0])
READS = ["getListData", "getAngles", "robotIsWakeUp", "getBatteryCharge", "getTaskList"]
COMMANDS = ["wakeUp", "goToPosture", "killTask", "stopMove", "angleInterpolation", "setState"]
CHANGES = [
    {"lifted": True},
    {"refusals": 100},
    {"refusals": 1},
    {"refusals": 1, "failures_to_stand": 100},
    {"tilt": 1.0},
    {"hot": "LKneePitch", "heat_status": 1},
    {"hot": "LKneePitch", "heat_status": 2},
    {"battery": 5},
    {"wizard": True},
    {"fall_manager": False},
    {"passive": [1, ["LElbowRoll"]]},
    {"active": [2, ["RHipRoll"]]},
    {"delays": {"angleInterpolation": 0.1, "goToPosture": 0.1}},
]


class FaultsInAnyOrder(RuleBasedStateMachine):
    @initialize(
        lag=st.sampled_from([0.0, 0.12]),
        body_type=st.sampled_from(["H25", "H21"]),
        fresh_tilt=st.booleans(),
        wait=st.sampled_from([8.0, 0.3, 2.0, 4.5]),
    )
    def start(self, lag, body_type, fresh_tilt, wait):
        self.bench = Bench(lag, body_type).start()
        self.robot, self.driver = self.bench.robot, self.bench.driver
        self.robot.motion_knows_tilt = fresh_tilt
        self.wakings_allowed, self.stand_ups_allowed, self.judged = 1, 3, 0
        self.awake_at = self.upright_at = self.left_to_us_at = self.robot.now
        self.has_danced = False
        self.wait(wait)

    def wait(self, seconds):
        """Run with a choreographer that never stops sending, and judge each command."""
        end, robot = self.robot.now + seconds, self.robot
        while robot.now < end:
            if robot.now // 1.0 != (robot.now + STEP) // 1.0:
                self.bench.turn_head(seconds=1.5)
            self.bench.step()
            if robot.awake:
                self.awake_at = robot.now
            if robot.tilt <= 0.7 and not robot.lifted:
                self.upright_at = robot.now
            if not {task.name for task in robot.tasks} & {"rest", "fallManager"}:
                self.left_to_us_at = robot.now
            if self.driver.state is State.DANCING and not self.has_danced:
                self.has_danced, self.stand_ups_allowed = True, 3
            for _, command, _ in robot.calls[self.judged :]:
                self.judge(command)
            self.judged = len(robot.calls)
            assert "fault in its driver" not in self.driver.trouble

    def judge(self, command):
        # No driver can know what happened after its last question reached the robot.
        unknowable = 3 * self.robot.lag + 0.1 + self.robot.delays.get(command, 0)
        known = self.robot.now - unknowable
        if command == "wakeUp":
            self.wakings_allowed -= 1
            assert self.wakings_allowed >= 0, "the motors were turned on with no resume"
        if command == "goToPosture":
            self.stand_ups_allowed -= 1
            assert self.stand_ups_allowed >= 0, "it was stood up more than three times"
            assert self.left_to_us_at > known - 0.15, "it was stood up while it was going down"
        if command in ("goToPosture", "angleInterpolation"):
            assert self.awake_at > known, "a limp robot was moved"
        if command in ("wakeUp", "goToPosture", "angleInterpolation"):
            assert self.upright_at > known - MEMORY_PERIOD, "a robot off its feet was moved"

    @rule(wait=WAITS)
    def resume(self, wait):
        with suppress(RobotDancerError):
            halted = self.driver.reason
            self.driver.resume()
            if halted:  # one command of each kind may still be on its way from before
                self.wakings_allowed = 1 + (self.wakings_allowed > 0)
                self.stand_ups_allowed = 3 + (self.driver.state is State.STANDING_UP)
                self.has_danced = False
        self.wait(wait)

    @rule()
    def mend_until_it_dances(self):
        """Whatever has happened, a mended robot can dance again."""
        self.robot.put_on_feet()
        vars(self.robot).update(refusals=0, failures_to_stand=0, hot="", battery=80, wizard=False)
        vars(self.robot).update(fall_manager=True, passive=[0, []], active=[0, []])
        self.wait(1.0)
        for _ in range(40):
            if self.driver.state is State.DANCING and not self.bench.session.mute:
                return
            self.resume(1.0)
        raise AssertionError(self.driver.trouble)

    @rule(wait=WAITS)
    def stop(self, wait):
        self.driver.stop()
        self.wait(wait + STEP)

    @rule(
        event=st.sampled_from(["chest_button", "fall", "cut_motors", "put_on_feet"]),
        dancing=st.booleans(),
        wait=WAITS,
    )
    def happen(self, event, dancing, wait):
        if dancing:  # or most faults would meet a robot that has already halted
            self.mend_until_it_dances()
        getattr(self.robot, event)()
        self.wait(wait)

    @rule(change=st.sampled_from(CHANGES), dancing=st.booleans(), wait=WAITS)
    def go_wrong(self, change, dancing, wait):
        if dancing:
            self.mend_until_it_dances()
        vars(self.robot).update(change)
        self.wait(wait)

    @rule(
        method=st.sampled_from(READS + COMMANDS),
        answer=st.sampled_from(["raise", None, [], "?"]),
        wait=WAITS,
    )
    def answer_oddly(self, method, answer, wait):
        self.robot.odd[method] = answer
        self.wait(wait)
        self.robot.odd.clear()

    @rule(mute=st.booleans(), outage=WAITS, wait=WAITS)
    def lose_the_link(self, mute, outage, wait):
        self.bench.session.mute, self.bench.session.connected = mute, mute
        self.bench.reachable = False
        self.wait(outage)
        self.bench.reachable = True
        self.wait(wait)

    def teardown(self):
        if hasattr(self, "bench"):
            self.mend_until_it_dances()
            assert self.bench.close() < 12
            assert not self.robot.awake


TestFaultsInAnyOrder = FaultsInAnyOrder.TestCase
TestFaultsInAnyOrder.settings = settings(max_examples=15, stateful_step_count=12)


@pytest.mark.parametrize(
    ("fault", "arguments"),
    [
        *(("go_wrong", (change, True)) for change in CHANGES[:5]),
        *(("happen", (event, True)) for event in ("chest_button", "fall", "cut_motors")),
        ("lose_the_link", (False, 0.5)),
    ],
)
def test_the_gravest_faults_are_judged_whatever_the_search_draws(fault, arguments):
    machine = FaultsInAnyOrder()
    machine.start(lag=0.0, body_type="H25", fresh_tilt=False, wait=8.0)
    getattr(machine, fault)(*arguments, wait=14.0)
    carries_on = arguments[0] == {"refusals": 1}
    assert machine.driver.state is (State.DANCING if carries_on else State.HALTED)
    machine.teardown()
