"""What a native install and the image are built from."""

import ast
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from packaging.requirements import Requirement

from robot_dancer import routes
from robot_dancer.messages import audio_common

ROOT = Path(__file__).parents[2]


def declared(package):
    manifest = ElementTree.parse(ROOT / "ros2_ws/src" / package / "package.xml")
    return {each.text for each in manifest.iter("exec_depend")}


def imported(folder):
    names = set()
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            names |= {node.module} if isinstance(node, ast.ImportFrom) else set()
            names |= {each.name for each in node.names} if isinstance(node, ast.Import) else set()
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names


def test_the_nodes_declare_every_ros_package_that_they_use():
    modules = imported(ROOT / "ros2_ws/src/robot_dancer_nodes/robot_dancer_nodes")
    kinds = [*(topic.type for topic in routes.TOPICS.values()), *audio_common.DEFINITIONS]
    used = {name for name in modules if re.search("^rcl|_(msgs|srvs|interfaces)$", name)}
    assert used | {kind.partition("/")[0] for kind in kinds} <= declared("robot_dancer_nodes")


def test_the_launch_files_declare_what_they_import_and_start():
    started = re.findall(
        r'_require\("(\w+)"', (ROOT / "launch/robot_dancer_launch/actions.py").read_text()
    )
    used = imported(ROOT / "launch") - {"robot_dancer_launch", "yaml"}
    assert {"rviz2", "launch_ros"} < used | {*started} <= declared("robot_dancer_bringup")


@pytest.mark.parametrize(("machine", "has_devices"), [("x86_64", True), ("aarch64", False)])
def test_the_image_for_arm64_goes_without_the_nao_and_the_kinect(machine, has_devices):
    command = [sys.executable, ROOT / "docker/requirements.py", "devices"]
    listed = map(Requirement, subprocess.check_output(command, text=True).splitlines())
    image = {"sys_platform": "linux", "platform_machine": machine, "python_version": "3.12"}
    names = {each.name for each in listed if not each.marker or each.marker.evaluate(image)}
    assert {"numba", "python-rtmidi"} < names
    assert not {"ros-rclpy", "robot-dancer"} & names
    assert ("qi" in names, "pyk4a-bundle" in names) == (has_devices, has_devices)


def test_compose_mounts_the_users_folder(tmp_path):
    services = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]
    mount = services["sim"]["volumes"][0]
    with os.popen(f'cd "{tmp_path}"; unset DATA; echo "{mount}"') as shell:  # compose's rules too
        assert shell.read() == f"{tmp_path}:/data\n"


def test_the_rviz_layout_shows_our_topics_with_their_durability():
    layout = yaml.safe_load((ROOT / "config/robot_dancer.rviz").read_text())
    shown = {
        value["Value"]: value["Durability Policy"] == "Transient Local"
        for display in layout["Visualization Manager"]["Displays"]
        for key, value in display.items()
        if key.endswith("Topic")
    }
    topics = (routes.ROBOT_DESCRIPTION, routes.PARTNER_MARKERS, routes.BEAT_MARKER)
    assert shown == {topic.name: topic.latched for topic in topics}
