"""The driver against a stand-in robot, over real qi."""

import signal
import socket
import time
from contextlib import closing

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao import Nao
from robot_dancer.devices.nao.eyes import colour
from robot_dancer.devices.nao.link import NaoLink, checked_url
from robot_dancer.devices.nao.microphones import NaoMicrophones
from robot_dancer.harmony import Harmony
from robot_dancer.robot import STAND, Trajectory
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.settings import NaoMicrophonesSettings, NaoSettings
from tests.support.dancing import dance_live, key_times
from tests.support.nao_robot import StandIn
from tests.support.system import wait_until


@pytest.fixture
def robot():
    with StandIn() as robot:
        yield robot


@pytest.fixture
def nao(body, robot):
    with closing(Nao(body, NaoSettings(url=robot.url))) as nao:
        yield nao


def long_head_turn():
    """Turn the head in a second, and hold it for a minute."""
    turned = STAND + np.eye(26)[0]
    return Trajectory(
        time.monotonic() + np.array([0.2, 1.2, 60]), np.array([STAND, turned, turned])
    )


def test_it_wakes_dances_with_the_eyes_and_rests(body):
    with StandIn(lag=0.12) as robot:
        with closing(Nao(body, NaoSettings(url=robot.url, latency=0.12))) as nao:
            beats = dance_live(nao, ["C:maj"] * 6 + ["A:min"] * 6, latency=0.12)
            wait_until(robot.is_standing, "the silent choreographer's last plan to end")
        calls = robot.calls()
        assert calls.index("setState") < calls.index("wakeUp") < calls.index("goToPosture")
        assert (calls[-1], "refused" in calls) == ("rest", False)
        # Loose enough for a busy machine, yet far below the lag; the benchmark gives the figure.
        assert np.median(abs(key_times(*robot.track())[:, None] - beats).min(axis=0)) < 0.06
        colours = {rgb for _, name, rgb in robot.door.calls() if name == "fadeRGB"}
        assert {colour(Harmony(0, "maj")), colour(Harmony(9, "min"))} <= colours


def test_stop_settles_it_and_only_resume_lets_it_dance(robot, nao):
    nao.follow(long_head_turn())
    robot.wait_for_dancing()
    nao.stop()
    wait_until(robot.is_standing, "standing")
    nao.follow(long_head_turn())
    time.sleep(1)
    assert (robot.is_standing(), "told to stop" in nao.trouble) == (True, True)
    nao.resume()
    wait_until(lambda: not nao.trouble, "resuming")
    nao.follow(long_head_turn())
    robot.wait_for_dancing()


@pytest.mark.parametrize(
    ("key", "value", "words"), [("hot", "LKneePitch", "hot at LKneePitch"), ("battery", 9, "9 %")]
)
def test_heat_or_a_flat_battery_rests_it(body, robot, nao, key, value, words):
    nao.follow(long_head_turn())
    robot.wait_for_dancing()
    robot.door.put(key, value)
    wait_until(lambda: "rest" in robot.calls(), "resting")
    assert words in nao.trouble
    with pytest.raises(RobotDancerError, match=words):
        nao.resume()
    with pytest.raises(RobotDancerError, match=words):
        Nao(body, NaoSettings(url=robot.url))


def test_a_fallen_robot_is_sent_no_motion(robot, nao):
    nao.follow(long_head_turn())
    robot.wait_for_dancing()
    before = len(robot.calls())
    robot.door.put("tilt", 1.4)
    wait_until(lambda: "fallen" in nao.trouble, "the fall to be noticed")
    nao.follow(long_head_turn())
    nao.close()
    assert set(robot.calls()[before:]) - {"fadeRGB"} == {"killTasksUsingResources"}


def test_after_a_refused_move_it_stands_and_carries_on(robot, nao):
    robot.door.put("refusals", 1)
    nao.follow(long_head_turn())
    wait_until(lambda: robot.calls().count("goToPosture") == 2 and not nao.trouble, "recovery")
    nao.follow(long_head_turn())
    robot.wait_for_dancing()


def test_nothing_stale_is_sent_after_a_reconnect(robot, nao):
    nao.follow(long_head_turn())
    robot.wait_for_dancing()
    robot.process.kill()
    wait_until(lambda: nao.trouble, "the loss to be noticed")
    nao.follow(long_head_turn())
    with StandIn(port=robot.port) as rebooted:
        wait_until(lambda: not nao.trouble, "reconnecting")
        time.sleep(1)
        assert "angleInterpolation" not in rebooted.calls()
        nao.follow(long_head_turn())
        rebooted.wait_for_dancing()


def test_a_frozen_robot_is_noticed_by_its_deadline(robot, nao):
    robot.process.send_signal(signal.SIGSTOP)
    assert "no answer" in wait_until(lambda: nao.trouble, "a deadline")
    robot.process.send_signal(signal.SIGCONT)
    wait_until(lambda: not nao.trouble, "reconnecting")


def test_whatever_is_sent_ends_standing_in_case_the_link_is_lost(body):
    lookahead, turn = Lookahead(body), long_head_turn()
    lookahead.follower.follow(turn)
    first = lookahead.plan(turn.times[0])
    second = lookahead.plan(lookahead.renew_at)
    assert first.poses[-1] == pytest.approx(STAND)
    assert second.poses[[0, -1], 0] == pytest.approx([1, 0])


@pytest.mark.parametrize("listening", [False, True])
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
