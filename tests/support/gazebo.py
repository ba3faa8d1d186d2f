"""The real Gazebo Harmonic, on loopback and in a partition of the test's own."""

import subprocess
import uuid

import pytest

from robot_dancer import RobotDancerError, routes
from robot_dancer.files.resources import resource
from robot_dancer.messages.bag_types import make_message
from robot_dancer.messages.codec import Codec
from robot_dancer.simulation.gazebo.installation import find_gazebo
from tests.support.bags import read_bag
from tests.support.system import PATIENCE, lacking
from tests.support.tracking import judged


@pytest.fixture
def gazebo(monkeypatch):
    """Return what runs the `gz` command and gives its output."""
    monkeypatch.setenv("GZ_IP", "127.0.0.1")
    monkeypatch.setenv("GZ_PARTITION", f"test_{uuid.uuid4().hex}")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "GZ_RELAY"):
        monkeypatch.delenv(name, raising=False)
    try:
        installed = find_gazebo()
    except RobotDancerError:
        lacking("Gazebo Harmonic, which `make install-gazebo` installs")

    def gz(*words):
        return subprocess.run(
            [installed.gz, *words], env=installed.environment(), text=True, check=True,
            capture_output=True, timeout=PATIENCE,
        ).stdout  # fmt: skip

    return gz


def control(gz, request, name="control", kind="WorldControl"):
    """Do as the window's buttons do."""
    types = ("--reqtype", f"gz.msgs.{kind}", "--reptype", "gz.msgs.Boolean")
    service = ("service", "-s", f"/world/dance_floor/{name}", "--timeout", f"{PATIENCE:.0f}000")
    assert "true" in gz(*service, *types, "--req", request)


def our_world(path, *changes):
    """Save the shipped world with each (old, new) text replaced."""
    text = resource("config/gazebo_world.sdf").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    path.write_text(text)
    return path


def recorded(bag, *topics):
    """Return each topic's events, on the show's clock."""
    messages, codec = read_bag(bag), Codec(make_message, origin=0)
    return [[codec.decode(t.name, each) for each in messages[f"/{t.name}"]] for t in topics]


def assert_danced_on_the_beat(bag):
    topics = (routes.JOINT_TRAJECTORY, routes.BEAT, routes.JOINT_STATES, routes.TORSO_POSE)
    tracking = judged(*recorded(bag, *topics))
    assert not tracking.fell
    assert tracking.error < 0.03
    assert len(tracking.key_poses) > 5
    assert sorted(tracking.key_poses)[len(tracking.key_poses) // 2] <= 0.02
    assert abs(tracking.lag) < 0.01


def server_of(session):
    (pid,) = session.processes("sim -s")
    return pid
