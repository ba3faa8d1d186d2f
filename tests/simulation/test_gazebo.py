import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from robot_dancer.files.resources import resource
from robot_dancer.robot import JOINTS
from robot_dancer.routes import TOPICS
from robot_dancer.simulation.gazebo import gazebo_urdf
from tests.support.system import lacking, require


@pytest.fixture(scope="module")
def as_sdf(tmp_path_factory):
    query = [require("pkg-config", "pkg-config"), "--cflags", "--libs", "sdformat12"]
    flags = subprocess.run(query, capture_output=True, text=True).stdout.split() or lacking(
        "libsdformat-dev"
    )
    program, source = (
        tmp_path_factory.mktemp("sdf") / "convert",
        Path(__file__).parents[1] / "support/convert_sdf.cc",
    )
    subprocess.run(
        [require("c++", "build-essential"), "-std=c++17", source, "-o", program, *flags], check=True
    )

    def convert(path):
        result = subprocess.run([program, path], capture_output=True, text=True)
        assert (result.returncode, result.stderr) == (0, "")
        return ElementTree.fromstring(result.stdout)

    return convert


def test_libsdformat_converts_the_model_whole(as_sdf, body, tmp_path):
    (tmp_path / "nao.urdf").write_text(gazebo_urdf(body))
    model = as_sdf(tmp_path / "nao.urdf").find("model")
    assert {joint.get("name") for joint in model.findall("joint")} == set(JOINTS)
    assert sum(float(mass.text) for mass in model.iter("mass")) == pytest.approx(5.305, abs=0.001)
    controller = model.find("plugin[@name='gz::sim::systems::JointTrajectoryController']")
    assert tuple(name.text for name in controller.iter("joint_name")) == JOINTS
    assert [float(angle.text) for angle in controller.iter("initial_position")] == pytest.approx(
        [0] * 26, abs=0.04
    )
    assert sum(float(gain.text) > 0 for gain in controller.iter("position_p_gain")) == len(JOINTS)


def test_the_world_is_valid_and_has_physics(as_sdf):
    assert (
        as_sdf(resource("config/gazebo_world.sdf"))
        .find("world/plugin")
        .get("name")
        .endswith("Physics")
    )


def test_the_bridge_joins_the_plugins_to_the_relay(body):
    bridges = yaml.safe_load(resource("config/gazebo_bridge.yaml").read_text())
    relayed = {name: row.type for name, row in TOPICS.items() if name.startswith("gazebo/")}
    del relayed["gazebo/robot_description"]  # read by the spawner, not by Gazebo
    assert {bridge["ros_topic_name"]: bridge["ros_type_name"] for bridge in bridges} == relayed
    plugins = {topic.text for topic in ElementTree.fromstring(gazebo_urdf(body)).iter("topic")}
    assert {bridge["gz_topic_name"] for bridge in bridges} == {"/clock", *plugins}
