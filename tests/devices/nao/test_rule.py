"""Faults and requests in any order, with the driver's rule judged from the robot's side."""

from contextlib import suppress

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao.states import State
from tests.support.nao_bench import Bench
from tests.support.naoqi import BODY_TYPES, MEMORY_PERIOD

WAITS = st.sampled_from([0.0, 0.03, 0.2, 0.7, 1.5, 3.0, 6.0])
READS = ["getListData", "getAngles", "robotIsWakeUp", "getBatteryCharge", "getTaskList"]
COMMANDS = ["wakeUp", "goToPosture", "killTask", "stopMove", "angleInterpolation", "setState"]


class FaultsInAnyOrder(RuleBasedStateMachine):
    @initialize(
        lag=st.sampled_from([0.0, 0.12]),
        body_type=st.sampled_from(list(BODY_TYPES)[:2]),
        fresh_tilt=st.booleans(),
        wait=st.sampled_from([0.3, 2.0, 4.5, 8.0, 8.0]),
    )
    def start(self, lag, body_type, fresh_tilt, wait):
        self.bench = Bench(lag, body_type).start()
        self.robot, self.driver = self.bench.robot, self.bench.driver
        self.robot.motion_knows_tilt = fresh_tilt
        self.wakings_allowed, self.stand_ups, self.judged = 1, 0, 0
        self.awake_at = self.upright_at = self.robot.now
        self.wait(wait)

    def wait(self, seconds):
        """Run with a choreographer that never stops sending, and judge each command."""
        end, robot = self.robot.now + seconds, self.robot
        while robot.now < end:
            if robot.now // 1.5 != (robot.now + 0.01) // 1.5:
                self.bench.turn_head(seconds=2)
            self.bench.step()
            if robot.awake:
                self.awake_at = robot.now
            if robot.tilt <= 0.7 and not robot.lifted:
                self.upright_at = robot.now
            for _, command, _ in robot.calls[self.judged :]:
                self.judge(command)
            self.judged = len(robot.calls)
            assert "fault in its driver" not in self.driver.trouble

    def judge(self, command):
        # No driver can know what happened after its last question reached the robot.
        unknowable = 3 * self.robot.lag + 0.1 + self.robot.delays.get(command, 0)
        if command == "wakeUp":
            self.wakings_allowed -= 1
            assert self.wakings_allowed >= 0, "the motors were turned on with no resume"
        if command == "goToPosture":
            self.stand_ups += 1
            assert self.stand_ups <= 6, "three tries after waking, and three after refusals"
        if command in ("goToPosture", "angleInterpolation"):
            assert self.robot.now - self.awake_at < unknowable, "a limp robot was moved"
        if command in ("wakeUp", "goToPosture", "angleInterpolation"):
            lying = self.robot.now - self.upright_at
            assert lying < unknowable + MEMORY_PERIOD, "a robot off its feet was moved"

    @rule(wait=WAITS)
    def resume(self, wait):
        with suppress(RobotDancerError):
            halted = self.driver.reason
            self.driver.resume()
            if halted:
                in_flight = self.wakings_allowed > 0
                self.wakings_allowed, self.stand_ups = 1 + in_flight, 0
        self.wait(wait)

    @rule(wait=WAITS)
    def mend_and_resume(self, wait):
        self.mend()
        self.resume(wait)

    @rule(wait=WAITS)
    def stop(self, wait):
        self.driver.stop()
        self.wait(max(wait, 0.01))

    @rule(event=st.sampled_from(["fall", "cut_motors", "chest_button", "put_on_feet"]), wait=WAITS)
    def happen(self, event, wait):
        getattr(self.robot, event)()
        self.wait(wait)

    @rule(
        change=st.sampled_from(
            [
                {"refusals": 1},
                {"refusals": 100},
                {"refusals": 1, "failures_to_stand": 100},
                {"lifted": True},
                {"hot": "LKneePitch", "heat_status": 1},
                {"hot": "LKneePitch", "heat_status": 2},
                {"battery": 5},
                {"wizard": True},
                {"delays": {"angleInterpolation": 0.1, "goToPosture": 0.1}},
            ]
        ),
        wait=WAITS,
    )
    def go_wrong(self, change, wait):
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

    def mend(self):
        self.robot.put_on_feet()
        vars(self.robot).update(refusals=0, failures_to_stand=0, hot="", battery=80, wizard=False)
        self.wait(0.9)

    def teardown(self):
        """Whatever has happened, a mended robot can dance again, and a close then rests it."""
        if not hasattr(self, "bench"):
            return
        self.mend()
        for _ in range(20):
            self.resume(2.0)
            if self.driver.state is State.DANCING and not self.bench.session.mute:
                break
        assert self.driver.state is State.DANCING, self.driver.trouble
        assert self.bench.close() < 12
        assert not self.robot.awake


TestFaultsInAnyOrder = FaultsInAnyOrder.TestCase
TestFaultsInAnyOrder.settings = settings(stateful_step_count=12)
