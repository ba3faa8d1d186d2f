from xml.etree.ElementTree import fromstring

import pytest
import yaml

from robot_dancer import RobotDancerError
from robot_dancer.files.resources import resource
from robot_dancer.routes import TOPICS
from robot_dancer.simulation.gazebo import installation
from robot_dancer.simulation.gazebo.model import gazebo_urdf
from tools import gazebo as installer


@pytest.fixture(autouse=True)
def no_gazebo(monkeypatch, tmp_path):
    monkeypatch.setattr(installation, "OWN_PREFIX", tmp_path / "absent")
    monkeypatch.setenv("PATH", str(tmp_path / "gz_tools_vendor/bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in ("GZ_CONFIG_PATH", "CXX"):
        monkeypatch.delenv(name, raising=False)


def lay_out(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch(0o755)


def test_without_it_the_error_says_what_to_install():
    with pytest.raises(RobotDancerError, match="not installed; run `make gazebo`"):
        installation.find_gazebo()


def test_another_release_is_not_taken_for_harmonic(tmp_path):
    lay_out(tmp_path, "gz_tools_vendor/bin/gz", "gz_sim_vendor/lib/libgz-sim9.so")
    with pytest.raises(RobotDancerError, match="is not Gazebo Harmonic's"):
        installation.find_gazebo()


def test_jazzys_vendor_packages_are_found_and_a_missing_compiler_is_named(tmp_path):
    library, header = "gz_sim_vendor/lib/libgz-sim8.so", "gz_math_vendor/include/gz/math7/a.hh"
    lay_out(tmp_path, "gz_tools_vendor/bin/gz", library, header)
    found = installation.find_gazebo()
    assert found.library == tmp_path / library
    assert found.find("include/gz/*") == [(tmp_path / header).parent]
    with pytest.raises(RobotDancerError, match="install build-essential"):
        found.servos(tmp_path)
    assert not list((tmp_path / "cache/robot-dancer").iterdir())


def test_make_gazebo_says_what_to_install_where_there_is_no_conda(monkeypatch):
    for name in ("MAMBA_EXE", "CONDA_EXE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(installer, "_UNFINISHED", installation.OWN_PREFIX)
    with pytest.raises(RobotDancerError, match="Install micromamba"):
        installer.install()


def test_the_file_for_ros_gz_bridge_joins_the_models_topics_to_the_relays(body):
    bridges = yaml.safe_load(resource("config/gazebo_bridge.yaml").read_text())
    relayed = {name: row.type for name, row in TOPICS.items() if name.startswith("gazebo/")}
    del relayed["gazebo/robot_description"]  # read by the spawner, not by Gazebo
    assert {bridge["ros_topic_name"]: bridge["ros_type_name"] for bridge in bridges} == relayed
    plugins = {topic.text for topic in fromstring(gazebo_urdf(body, "servos.so")).iter("topic")}
    assert {bridge["gz_topic_name"] for bridge in bridges} == {"/clock", *plugins}
