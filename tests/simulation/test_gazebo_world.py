import math
from pathlib import Path
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from robot_dancer import RobotDancerError
from robot_dancer.files.xml_file import parse_xml
from robot_dancer.robot import TorsoPose
from robot_dancer.simulation.gazebo.installation import find_gazebo
from robot_dancer.simulation.gazebo.world import World, find_world
from tests.support.gazebo import gazebo  # noqa: F401

ORIGIN = np.zeros(4)


def world(folder, inside="", place=ORIGIN, encoding="utf-8"):
    text = f'\n<?xml version="1.0"?><sdf xmlns:gz="gz"><world name="w">{inside}</world></sdf>'
    (folder / "w.sdf").write_text(text, encoding=encoding)
    return World(folder / "w.sdf", np.array(place))


def composed(folder, body, inside, **options):
    return fromstring(world(folder, inside, **options).with_robot(body, Path("nao.urdf")))[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_world_keeps_what_it_has_and_gains_the_systems_that_it_lacks(tmp_path, body, encoding):
    own = '<plugin filename="mine" name="ignition::gazebo::systems::Physics" gz:kind="é"/>'
    result = composed(tmp_path, body, own, encoding=encoding)
    names = [each.get("name").rpartition(":")[2] for each in result.findall("plugin")]
    assert names == ["Physics", "UserCommands", "SceneBroadcaster"]
    assert result.find("plugin").get("{gz}kind") == "é"


@pytest.mark.parametrize(
    ("physics", "pace", "step"),
    [
        ("", 1, 0.001),
        ("<physics><real_time_factor>0.2</real_time_factor></physics>", 0.2, 0.001),
        ("<physics><real_time_factor>0</real_time_factor></physics>", math.inf, 0.001),
        ("<physics><max_step_size>0.05</max_step_size></physics>", 1, 0.004),
    ],
)
def test_the_show_keeps_the_worlds_pace(tmp_path, body, physics, pace, step):
    assert world(tmp_path, physics).pace == pace
    assert float(composed(tmp_path, body, physics).findtext("physics/max_step_size")) == step


@pytest.mark.parametrize(
    ("inside", "cause"),
    [
        ("<model>", "is not XML"),
        ('</world><world name="b">', "holds 2 worlds"),
        ('<model name="nao"/>', "has a model named nao"),
        ("<physics><real_time_factor>nan</real_time_factor></physics>", "give a number"),
        ("<a>" * 2000 + "</a>" * 2000, "nests over"),
    ],
    ids=lambda text: text[:20],
)
def test_a_world_that_cannot_be_used_is_named_with_the_cause(tmp_path, inside, cause):
    with pytest.raises(RobotDancerError, match=f"w.sdf: .*{cause}"):
        world(tmp_path, inside)


@pytest.mark.long
@pytest.mark.usefixtures("gazebo")
def test_each_of_gazebos_own_worlds_is_found_by_name_and_takes_the_robot(body):
    installed = find_gazebo()
    paths = [each for each in installed.find("share/gz/*/worlds/*.sdf") if each.stat().st_size]
    assert len(paths) > 50
    for path in paths:
        sdf = World(find_world(path.name, installed), ORIGIN).with_robot(body, Path("nao.urdf"))
        assert parse_xml(sdf, "a world").findall("world/include/name")[-1].text == "nao"


def test_the_camera_looks_at_the_robots_front_wherever_it_stands(tmp_path):
    layout = '<?xml version="1.0"?><window/><plugin filename="MinimalScene"/>'
    text = world(tmp_path, place=(5, 1, 2, math.pi / 2)).with_camera(layout)
    *eye, roll, pitch, yaw = map(float, fromstring(f"<a>{text}</a>")[1][0].text.split())
    to_chest = np.array([5, 1, 2.28]) - eye
    assert eye[1] > 1.4
    gaze = Rotation.from_euler("xyz", (roll, pitch, yaw)).apply((1, 0, 0))
    assert gaze @ to_chest / np.linalg.norm(to_chest) > 0.999


def test_the_torso_is_placed_from_where_it_started(tmp_path):
    start, lean = Rotation.from_euler("z", 2), Rotation.from_euler("xy", (0.2, 0.3))
    position = start.apply((0.1, 0, 0.3)) + np.array([5, 1, 2])
    seen = TorsoPose(0, position, np.roll((start * lean).as_quat(), 1))
    torso = world(tmp_path, place=(5, 1, 2, 2)).from_the_start(seen)
    assert torso.as_vector() == pytest.approx([0.1, 0, 0.3, *np.roll(lean.as_quat(), 1)])
