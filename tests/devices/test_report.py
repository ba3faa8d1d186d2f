"""`doctor --report`."""

import re

import numpy as np
import pytest

from tests.support.nao_robot import StandIn


@pytest.fixture(autouse=True)
def _no_sound_servers(monkeypatch, tmp_path):
    monkeypatch.setenv("JACK_DEFAULT_SERVER", "robot-dancer-none")
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/none")


def test_a_report_holds_the_robots_body_even_if_it_is_unfit(command, monkeypatch, tmp_path):
    monkeypatch.setenv("NAO_PASSWORD", "opensesame")
    report = tmp_path / "report.md"
    with StandIn(lag=0.05, body_type="H21") as robot:
        robot.door.put("battery", 3)
        status, output, _ = command(
            "doctor", "robot", "--robot", robot.url, "--set", "nao.latency=0.07", "--report", report
        )
        assert (status, "3 % of its battery" in output, robot.calls()) == (1, True, [])
    text = report.read_text()
    assert f"numpy {np.__version__}" in text
    assert "NAOqi 2.8.7.4" in text
    assert "absent joints: LHand, LWristYaw, RHand, RWristYaw" in text
    assert re.search(r"HeadPitch +-0\.67\d+ +0\.51\d+ +6\.500", text)
    assert 50 <= float(re.search(r"round trip: (\S+) ms", text)[1]) < 500
    assert ("nao.latency: 0.07" in text, "opensesame" in text) == (True, False)


def test_a_password_typed_into_the_address_stays_out_of_it(command, tmp_path):
    url, report = "tcps://nao:opensesame@127.0.0.1", tmp_path / "report.md"
    assert command("doctor", "robot", "--robot", url, "--report", report)[0] == 1
    assert "must hold no login" in report.read_text()
    assert "opensesame" not in report.read_text()


def test_doctor_asks_about_heat_the_fall_manager_and_faults(command):
    with StandIn() as robot:
        robot.door.put("degrees", {"LKneePitch": 70.0})
        robot.door.do("_refresh_memory")
        status, output, _ = command("doctor", "robot", "--robot", robot.url)
        assert (status, "up to 70 °C; it is over 68 °C at LKneePitch" in output) == (0, True)
        robot.door.put("passive", [1, ["InertialSensor"]])
        status, output, _ = command("doctor", "robot", "--robot", robot.url)
        assert (status, "fall manager off, and a fault in InertialSensor" in output) == (1, True)
        assert robot.calls() == []
