"""`robot-dancer run --robot gazebo`, on the real Gazebo."""

import os
import re
import signal
import subprocess
import time

import numpy as np
import pytest
from PIL import ImageGrab

from robot_dancer import routes
from robot_dancer.robot import STAND, Trajectory
from robot_dancer.robot.kinematics import link_frames
from robot_dancer.simulation.floor import tilt
from tests.support.bags import read_bag, seconds
from tests.support.gazebo import (  # noqa: F401
    assert_danced_on_the_beat,
    control,
    gazebo,
    our_world,
    recorded,
    server_of,
)
from tests.support.launching import Session
from tests.support.pulse import Pulse
from tests.support.system import ROBOT_DANCER, process, require, wait_until

pytestmark = [pytest.mark.long, pytest.mark.usefixtures("gazebo")]
SLOW = ("<real_time_factor>1<", "<real_time_factor>0.2<")
SERVO_LAG = 0.015
NO_SOUND = "topic"
"""A source that never ends, and to which nobody plays."""


def run(audio, *flags, **options):
    return Session(ROBOT_DANCER, "run", "--robot", "gazebo", "--audio", audio, *flags, **options)


def wait_for_states(probe, count=5):
    states = probe.heard["joint_states"]
    wanted = len(states) + count
    probe.wait(lambda: len(states) >= wanted, "joint states")
    return states


def test_it_steps_on_the_beat_with_the_motors_own_torque_and_stays_for_the_bow(
    song_file, tmp_path, body
):
    with run(song_file, "--skeleton", "built-in", "--record", tmp_path / "take") as show:
        assert show.finish() == 0, show.output
    assert "upright" in show.wait_for("Robot:")
    assert "WARN" not in show.output
    assert_danced_on_the_beat(tmp_path / "take")
    topics = (routes.BEAT, routes.JOINT_STATES, routes.TORSO_POSE, routes.SKELETON)
    beats, states, torsos, skeletons = recorded(tmp_path / "take", *topics)
    assert states[0].time < 60  # Gazebo's clock, and not the calendar's
    assert np.diff([each.time for each in states]) == pytest.approx(0.02, abs=1e-6)
    assert states[0].time < skeletons[0].time < beats[0].time
    loads = np.array([abs(each.efforts) for each in states]) / body.efforts
    assert 0.3 < loads.max() < 1.05
    feet = [body.index(f"{side}AnkleRoll") + 1 for side in "LR"]
    assert max(np.ptp(link_frames(body, each.pose(body))[feet, 2, 3]) for each in states) > 0.01
    assert max(tilt(each) for each in torsos if each.time > beats[-1].time + 1) > 0.3
    assert states[-1].pose(body) == pytest.approx(STAND, abs=0.01)


def test_it_is_on_the_beat_at_a_fifth_of_real_time(song_file, tmp_path):
    world = our_world(tmp_path / "slow.sdf", SLOW)
    flags = ("--world", world, "--seconds", 8, "--set", "choreographer.footwork=never")
    started = time.monotonic()
    with run(song_file, *flags, "--record", tmp_path / "take") as show:
        assert show.finish() == 0, show.output
    assert time.monotonic() - started > 8 / 0.2
    assert_danced_on_the_beat(tmp_path / "take")


def test_pause_holds_the_show_and_reset_puts_the_robot_back_in_the_dance(gazebo, probe):  # noqa: F811
    probe.listen("joint_states", "torso_pose", "beat", "/clock", "gazebo/clock")
    clock, own_clock, beats = (probe.heard[name] for name in ("/clock", "gazebo/clock", "beat"))
    with run("built-in") as show:
        probe.wait(lambda: len(beats) > 6, "the dance")
        control(gazebo, "pause: true")
        probe.wait_for_status("gazebo_relay", "paused")
        assert not ord(probe.wait_for_status("audio_tempo", "paused").level)
        before = len(clock), len(beats)
        probe.pause(2)
        assert (len(clock), len(beats)) == before
        control(gazebo, "reset: {all: true}, pause: true")
        probe.pause(1)
        control(gazebo, "pause: false")
        show.wait_for("Gazebo was reset")
        probe.wait(lambda: len(beats) > before[1] + 10, "more beats")
        arm = [each.position[2] for each in wait_for_states(probe, 150)[-150:]]
        show.press_ctrl_c()
        assert show.finish() == 0, show.output
    assert np.ptp(arm) > 0.2
    assert (np.diff([seconds(each.clock) for each in clock]) >= 0).all()
    assert np.diff([seconds(each.clock) for each in own_clock]).min() < -3
    assert min(each.pose.position.z for each in probe.heard["torso_pose"]) > 0.25


def test_the_bridged_topics_carry_exact_angles(probe):
    probe.listen("joint_states", "gazebo/joint_states", "gazebo/robot_description")
    with run(NO_SOUND) as show:
        publisher, probe.codec.origin = probe.offer("gazebo/joint_trajectory"), 0
        states = wait_for_states(probe)
        start, goal = seconds(states[-1].header.stamp) + 2, STAND + 2.0 * np.eye(26)[0]
        turn = Trajectory(np.array([start, start + 1]), np.array([STAND, goal]))
        publisher.publish(probe.codec.encode(turn)[1])
        probe.wait(lambda: seconds(states[-1].header.stamp) > start + 2, "the head to turn")
        show.press_ctrl_c()
        assert show.finish() == 0
    for heard in (states, probe.heard["gazebo/joint_states"]):
        times, yaws = np.array([(seconds(s.header.stamp), s.position[0]) for s in heard]).T
        assert np.interp(start + 0.5 + SERVO_LAG, times, yaws) == pytest.approx(1.0, abs=0.005)
        assert yaws[-1] == pytest.approx(2.0, abs=1e-4)
    assert "robot_dancer::Servos" in probe.heard["gazebo/robot_description"][0].data


def test_gazebos_own_topics_move_the_model_and_show_it(gazebo, probe):  # noqa: F811
    probe.listen("joint_states")
    goal = 'joint_names: "HeadYaw", points: {positions: 0.5, time_from_start: {sec: 1}}'
    topic = ("topic", "-t", "/model/nao/joint_trajectory", "-m", "gz.msgs.JointTrajectory")
    with run(NO_SOUND) as show:
        wait_for_states(probe)
        wait_until(
            lambda: abs(wait_for_states(probe, 60)[-1].position[0] - 0.5) < 1e-4,
            "the head to turn",
            lambda: gazebo(*topic, "-p", goal),
        )
        said = gazebo("topic", "-e", "-n1", "-t", "/model/nao/joint_state")
        show.press_ctrl_c()
        show.finish()
    yaw = re.search(r'"HeadYaw".*?axis1.*?position: (\S+)', said, re.DOTALL)[1]
    assert float(yaw) == pytest.approx(0.5, abs=0.001)


@pytest.mark.parametrize(
    "change",
    [("<light", "<gravity>0 0 -90</gravity><light"), ("<static>true", "<static>false")],
    ids=["too heavy for its motors", "no floor"],
)
def test_a_fall_is_an_error_that_ends_the_show_and_the_bag_has_it(change, tmp_path):
    world = our_world(tmp_path / "world.sdf", change)
    with run(NO_SOUND, "--world", world, "--record", tmp_path / "take") as show:
        assert show.finish() == 1
    assert show.lines[-1].startswith("robot-dancer: the simulated robot has fallen")
    statuses = [s for each in read_bag(tmp_path / "take")["/diagnostics"] for s in each.status]
    assert any(each.level == 2 and "has fallen" in each.message for each in statuses)


def test_it_stands_where_it_is_told_in_a_world_of_the_users(probe, gazebo, tmp_path):  # noqa: F811
    folder = tmp_path / "Zoë's $hall & co"
    (folder / "parts").mkdir(parents=True)
    (folder / "parts/stage.sdf").write_text(
        '<sdf version="1.9"><model name="stage"><static>true</static><link name="top">'
        '<collision name="top"><geometry><box><size>1 1 1</size></box></geometry></collision>'
        "</link></model></sdf>"
    )
    (folder / "hall.sdf").write_text(
        '<sdf version="1.9"><world name="hall"><include><uri>parts/stage.sdf</uri>'
        '<pose>3 -2 0 0 0 0</pose></include><plugin filename="fog-machine" name="Fog"/>'
        "</world></sdf>"
    )
    place = {"x": 3, "y": -2, "z": 0.5, "yaw": 2}
    flags = [word for name in place for word in ("--set", f"gazebo_relay.{name}={place[name]}")]
    probe.listen("joint_states", "torso_pose")
    with run(NO_SOUND, "--world", folder / "hall.sdf", *flags) as show:
        wait_for_states(probe, 60)
        said = gazebo("model", "-m", "nao", "--pose")
        show.press_ctrl_c()
        assert show.finish() == 0
    assert "fog-machine" in show.wait_for("Gazebo: ")
    x, y, z, _, _, yaw = map(float, re.findall(r"-?\d+\.\d+", said)[-6:])
    assert (x, y, z, yaw) == pytest.approx((3, -2, 0.81, 2), abs=0.03)
    torso = probe.codec.decode("torso_pose", probe.heard["torso_pose"][-1])
    assert (*torso.on_floor, torso.position[2]) == pytest.approx((0, 0, 0, 0.31), abs=0.03)


def test_a_world_that_gazebo_refuses_gets_its_reason(tmp_path):
    world = our_world(tmp_path / "w.sdf", ("<light", "<include><uri>lamp</uri></include><light"))
    with run(NO_SOUND, "--world", world, "--no-gui") as show:
        assert show.finish() == 1
    assert "lamp" in show.lines[-1]


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_no_process_stays_behind(probe, ending):
    probe.listen("joint_states")
    with run(NO_SOUND) as show:
        wait_for_states(probe)
        assert server_of(show)
        show.child.send_signal(ending)
        assert show.finish() == (-ending if ending == signal.SIGKILL else 0)


def test_a_server_that_dies_ends_the_show_with_one_line(probe):
    probe.listen("joint_states")
    with run(NO_SOUND) as show:
        wait_for_states(probe)
        os.kill(server_of(show), signal.SIGKILL)
        assert show.finish() == 1
    assert show.lines[-1].startswith("robot-dancer: Gazebo has failed with status -9")


def test_a_second_gazebo_takes_a_partition_of_its_own(probe, monkeypatch):
    monkeypatch.delenv("GZ_PARTITION")
    for port, name in enumerate(("GZ_DISCOVERY_MSG_PORT", "GZ_DISCOVERY_SRV_PORT"), 11811):
        monkeypatch.setenv(name, str(port))  # away from any Gazebo of the developer's
    probe.listen("joint_states")
    with run(NO_SOUND) as first:
        wait_for_states(probe)
        with run(NO_SOUND, "--namespace", "second", "--seconds", 3) as second:
            assert second.finish() == 0, second.output
        first.press_ctrl_c()
        assert first.finish() == 0
    assert "GZ_PARTITION=robot_dancer_" in second.output
    assert "GZ_PARTITION" not in first.output


def test_a_robot_that_is_removed_from_the_world_ends_the_show(gazebo, probe):  # noqa: F811
    probe.listen("joint_states")
    with run(NO_SOUND) as show:
        wait_for_states(probe)
        control(gazebo, 'name: "nao", type: MODEL', "remove", "Entity")
        assert show.finish() == 1
    assert "has lost the robot" in show.lines[-1]


def test_a_microphone_says_that_a_slow_gazebo_cannot_follow_it(tmp_path):
    world = our_world(tmp_path / "slow.sdf", SLOW)
    with Pulse() as pulse:
        env = {name: value for name, value in pulse.env.items() if name.startswith("PULSE")}
        with run("mic", "--world", world, env=env) as show:
            assert "[microphone]" in show.wait_for("does not keep real time")
            show.press_ctrl_c()
            assert show.finish() == 0, show.output


def test_the_window_shows_the_robot_from_the_front_and_the_show_ends_with_it(probe):
    screen = (require("Xvfb", "xvfb"), "-displayfd", "1", "-screen", "0", "1280x860x24")
    probe.listen("joint_states")
    with process(*screen, "-nolisten", "tcp", stderr=subprocess.DEVNULL) as server:
        display = f":{server.stdout.readline().strip()}"

        def rows_with(is_of_the_colour):
            scene = np.asarray(ImageGrab.grab(xdisplay=display), int)[170:750, 150:800]
            return np.flatnonzero(is_of_the_colour(*scene.transpose(2, 0, 1)).any(axis=1))

        with run(NO_SOUND, env={"DISPLAY": display}) as show:
            wait_for_states(probe)
            wait_until(lambda: len(rows_with(lambda r, _, b: r > b + 80)), "the robot's orange")
            assert np.ptp(rows_with(lambda r, _, b: r > b + 80)) > 300
            assert len(rows_with(lambda r, _, b: b > r + 50)) > 10  # its eyes and chest button
            (window,) = show.processes("sim -g")
            os.kill(window, signal.SIGINT)
            assert show.finish() == 0, show.output
        server.terminate()
