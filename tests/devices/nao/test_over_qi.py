"""The whole driver, with its thread and its clocks, against the stand-in over real qi."""

import os
import signal
import socket
import time
from contextlib import closing
from functools import partial

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao import Nao
from robot_dancer.devices.nao.eyes import colour
from robot_dancer.devices.nao.link import NaoLink, checked_url
from robot_dancer.devices.nao.microphones import NaoMicrophones
from robot_dancer.harmony import Harmony
from robot_dancer.robot import Trajectory
from robot_dancer.settings import NaoMicrophonesSettings, NaoSettings
from tests.support.nao_bench import Bench
from tests.support.nao_dancing import dance_live
from tests.support.nao_robot import StandIn
from tests.support.naoqi import NAO
from tests.support.system import ROBOT_DANCER, finish, needs_extra, process, wait_until


@pytest.fixture
def robot():
    with StandIn() as robot:
        yield robot


def long_head_turn(now):
    """Turn the head in a second, and hold it for a minute."""
    turned = NAO.stand + NAO.vector(HeadYaw=1)
    return Trajectory(now + np.array([0.2, 1.2, 60]), np.array([NAO.stand, turned, turned]))


def test_a_nao_without_hands_wakes_dances_with_the_eyes_and_rests(body):
    with StandIn(lag=0.12, body_type="H21") as robot:
        with closing(Nao(body, NaoSettings(url=robot.url, latency=0.12))) as nao:
            dance_live(nao, ["C:maj"] * 5 + ["A:min"] * 5, latency=0.12)
            time.sleep(0.5)
            assert len(nao.body.motors) == 21
        calls = robot.calls()
        assert calls.index("setState") < calls.index("wakeUp") < calls.index("goToPosture")
        assert (calls[-1], robot.door.get("awake")) == ("rest", False)
        # How near the beat is for test_moves.py and the benchmark, as it depends on the machine.
        assert np.ptp(robot.track()[1][:, :8], axis=0).max() > 0.4
        colours = {rgb for _, name, rgb in robot.door.calls() if name == "fadeRGB"}
        assert {colour(Harmony(0, "maj")), colour(Harmony(9, "min"))} <= colours


@pytest.mark.long
def test_a_step_of_the_callers_clock_does_not_move_the_robot(body, robot):
    offset = 1000.0

    def clock():
        return time.monotonic() + offset

    with closing(Nao(body, NaoSettings(url=robot.url), clock)) as nao:
        nao.follow(long_head_turn(clock()))
        wait_until(lambda: robot.door.angles()[0] > 0.999, "the turn")
        turned = time.monotonic()
        for step in (3600, -7200):
            offset += step
            sent = robot.calls().count("killTask")
            nao.follow(long_head_turn(clock() - 2))
            wait_until(lambda sent=sent: robot.calls().count("killTask") > sent, "the handover")
            time.sleep(0.2)
            assert nao.joints[0] == pytest.approx(clock(), abs=2)
        times, poses = robot.track()
        assert (poses[times > turned, 0], nao.trouble) == (pytest.approx(1, abs=0.01), "")


@pytest.mark.long
def test_a_frozen_robot_and_then_a_rebooted_one_wait_for_resume(body, robot):
    with closing(Nao(body, NaoSettings(url=robot.url))) as nao:
        robot.process.send_signal(signal.SIGSTOP)
        assert "no answer" in wait_until(lambda: nao.trouble, "a deadline")
        robot.process.kill()
        with StandIn(port=robot.port) as rebooted:
            wait_until(lambda: "connected again" in nao.trouble, "reconnecting")
            nao.follow(long_head_turn(time.monotonic()))
            time.sleep(0.3)
            assert rebooted.calls() == []
            nao.resume()
            wait_until(lambda: not nao.trouble, "standing")
            nao.follow(long_head_turn(time.monotonic()))
            rebooted.wait_for_dancing()


def test_the_session_of_the_made_up_clock_answers_as_real_qi_does(robot):
    """Since qi keeps its own time, `Bench` must imitate it. This holds the two together."""

    def outcomes(link, freeze, hang_up):
        def outcome(method, *arguments):
            try:
                return link.call(method, *arguments)
            except RobotDancerError as error:
                return type(error).__name__, "no answer" in str(error)

        yield link.offers("ALMotion.getAngles"), link.offers("ALMotion.fly")
        yield outcome("ALMotion.robotIsWakeUp")
        yield outcome("ALMotion.getAngles", ["HeadYaw"], True)
        yield outcome("ALMotion.fly")
        yield outcome("ALMotion.angleInterpolation", ["Tail"], [[1.0]], [[1.0]], True)
        freeze()
        yield outcome("ALMotion.robotIsWakeUp")
        hang_up()
        wait_until(lambda: not link.session.isConnected(), "the loss")
        yield outcome("ALMotion.robotIsWakeUp")

    def freeze():
        robot.process.send_signal(signal.SIGSTOP)
        os.waitpid(robot.process.pid, os.WUNTRACED)

    made_up = Bench()._connect()
    faults = (partial(setattr, made_up.session, *each) for each in [("mute", 1), ("connected", 0)])
    with closing(NaoLink(robot.url)) as real:
        by_qi = list(outcomes(real, freeze, robot.process.kill))
    assert list(outcomes(made_up, *faults)) == by_qi
    assert by_qi[-2:] == [("LinkLost", True), ("LinkLost", False)]


@pytest.mark.long
def test_ctrl_c_twice_while_it_stands_up_leaves_the_motors_off(robot):
    robot.door.put("posture_seconds", 1.0)
    command = ["doctor", "robot", "--robot", robot.url, "--measure"]
    with process(ROBOT_DANCER, *command) as doctor:
        wait_until(lambda: "goToPosture" in robot.calls(), "standing up")
        doctor.send_signal(signal.SIGINT)
        wait_until(lambda: "rest" in robot.calls(), "resting")
        errors = finish(doctor, signal.SIGINT)[2]
    assert (robot.door.get("awake"), "Traceback" in errors) == (False, False)


def test_a_start_that_fails_says_why(body, robot):
    robot.door.put("wizard", True)
    with pytest.raises(RobotDancerError, match=r"NAO at tcp://.*finish its setup wizard$"):
        Nao(body, NaoSettings(url=robot.url))


@pytest.mark.parametrize("listening", [False, True])
@needs_extra("nao")
def test_an_absent_or_mute_robot_is_named(listening):
    with socket.socket() as mute:
        mute.bind(("127.0.0.1", 0))
        if listening:
            mute.listen()
        with pytest.raises(
            RobotDancerError, match=r"NAO at tcp://127\.0\.0\.1:\d+: cannot connect"
        ):
            NaoLink(f"127.0.0.1:{mute.getsockname()[1]}")


def test_addresses_get_their_ports_and_may_hold_no_password():
    assert (checked_url("nao.local"), checked_url("tcps://nao")) == (
        "tcp://nao.local:9559",
        "tcps://nao:9503",
    )
    with pytest.raises(RobotDancerError) as refusal:
        checked_url("tcps://nao:secret@127.0.0.1")
    assert "secret" not in str(refusal.value)


@needs_extra("nao")
def test_the_login_reaches_the_wire(tmp_path):
    """Python cannot make a qi server that demands a login, so read what the client sends."""
    (tmp_path / "password").write_text("opensesame\n")
    with socket.create_server(("127.0.0.1", 0)) as server:
        with pytest.raises(RobotDancerError) as failure:
            NaoLink(f"127.0.0.1:{server.getsockname()[1]}", "dancer", str(tmp_path / "password"))
        with server.accept()[0] as connection:
            greeting = connection.recv(10_000)
    assert all(word in greeting for word in (b"user", b"dancer", b"token", b"opensesame"))
    assert "opensesame" not in str(failure.value)


def test_its_microphones_give_intact_sound_and_a_loss_is_noticed(robot):
    with closing(NaoMicrophones(NaoMicrophonesSettings(url=robot.url))) as microphones:
        blocks = []
        wait_until(lambda: blocks.extend(microphones.read()) or len(blocks) > 5, "sound")
        samples = np.concatenate([block.samples[:, 0] for block in blocks])
        assert samples == pytest.approx(
            0.5 * np.sin(2 * np.pi * 440 * (np.arange(len(samples)) + 2720) / 16000), abs=1e-4
        )
        robot.process.kill()
        assert "NAO at" in wait_until(lambda: microphones.trouble, "the loss to be noticed")
