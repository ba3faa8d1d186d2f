"""Our world or the user's, with the robot standing in it and a camera that faces the robot."""

import math
import os
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, read_text
from robot_dancer.files.resources import resource
from robot_dancer.files.xml_file import parse_xml
from robot_dancer.robot import Body, TorsoPose
from robot_dancer.robot.kinematics import link_frames
from robot_dancer.robot.legs import turned
from robot_dancer.simulation.gazebo.installation import Installation
from robot_dancer.simulation.gazebo.model import MODEL

_SYSTEMS = {
    "Physics": "gz-sim-physics-system",
    "UserCommands": "gz-sim-user-commands-system",
    "SceneBroadcaster": "gz-sim-scene-broadcaster-system",
}
"""What the robot and the window need, by each system's name and library."""
_LONGEST_STEP = 0.004
"""Seconds. A world's longer step of the physics is cut to this."""
_CLEARANCE = 0.0005
"""Metres between the soles and the floor at the start."""
_CAMERA, _LOOKS_AT = np.array([0.58, 0.19, 0.44]), np.array([0, 0, 0.28])
"""Metres, from the floor between the feet, with x forward."""
_WINDOW_WIDTH = 1280
"""Pixels. The panels take 420 of them."""


def find_world(name: str, gazebo: Installation) -> Path:
    """Return ours for no name, and else look where `gz sim` would."""
    if not name:
        return resource("config/gazebo_world.sdf")
    folders = map(Path, ["", *os.environ.get("GZ_SIM_RESOURCE_PATH", "").split(os.pathsep)])
    places = (folder / name for folder in (*folders, *gazebo.find("share/gz/gz-sim8/worlds")))
    return next((path for path in places if os.path.exists(path)), Path(name))  # noqa: PTH110


def _child(parent: Element, tag: str) -> Element:
    found = parent.find(tag)
    return SubElement(parent, tag) if found is None else found


def _number(element: Element, default: float) -> float:
    try:
        value = float(element.text or default)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise RobotDancerError(f"<{element.tag}> is '{element.text!s:.40}'; give a number from 0")
    return value


class World:
    """An SDF world, and the place in it where the robot starts.

    Args:
        path: The SDF file, which is only read.
        place: (x, y, z, yaw) of the floor between the feet, in metres and radians.

    Attributes:
        pace: Its real-time factor, which the show keeps in Gazebo's stead; infinite for no limit.
        has_own_window: Whether it says what the window shows.
    """

    def __init__(self, path: Path, place: Floats) -> None:
        self._place = place
        with blaming(path):
            self._root = parse_xml(read_text(path), "an SDF world")
            worlds = self._root.findall("world")
            if len(worlds) != 1:
                raise RobotDancerError(f"holds {len(worlds)} worlds; give an SDF file with one")
            self._world = world = worlds[0]
            names = [each.get("name") for each in world.findall("model")]
            if MODEL in (*names, *(each.text for each in world.findall("include/name"))):
                raise RobotDancerError(f"has a model named {MODEL}; take it out, as ours is added")
            self.pace = self._take_over_the_pace()
        self.has_own_window = world.find("gui/plugin") is not None
        self._anchor_paths(path.absolute().parent)
        loaded = {each.get("name", "").rpartition(":")[2] for each in world.findall("plugin")}
        for name, library in _SYSTEMS.items():
            if name not in loaded:
                SubElement(world, "plugin", filename=library, name=f"gz::sim::systems::{name}")

    def _take_over_the_pace(self) -> float:
        """Gazebo never makes up time that it has lost, so a microphone would run away from it."""
        if self._world.find("physics") is None:
            SubElement(self._world, "physics", name="default", type="ignored")
        physics = _child(self._world, "physics")
        step, factor = _child(physics, "max_step_size"), _child(physics, "real_time_factor")
        step.text = str(min(_number(step, 0.001) or 0.001, _LONGEST_STEP))
        pace, factor.text = _number(factor, 1) or math.inf, "0"
        return pace

    def _anchor_paths(self, folder: Path) -> None:
        """Keep paths that are relative to the file, since Gazebo reads a copy that is elsewhere."""
        for element in self._root.iter():
            if element.tag in ("uri", "filename") or element.tag.endswith("_map"):
                name = (element.text or "").strip().removeprefix("file://")
                if name and os.path.exists(folder / name):  # noqa: PTH110
                    element.text = str(folder / name)

    def _in_the_world(self, point: Floats) -> Floats:
        return np.asarray(self._place[:3] + np.append(turned(point[:2], self._place[3]), point[2]))

    def with_robot(self, body: Body, urdf: Path) -> str:
        """Return the SDF. A robot that is included, and not spawned, is there after Reset too."""
        torso = link_frames(body, body.stand)[0]
        position = self._in_the_world(torso[:, 3] + (0, 0, _CLEARANCE))
        pose = (*position, 0, math.atan2(-torso[2, 0], torso[0, 0]), self._place[3])
        robot = SubElement(self._world, "include")
        for tag, text in (("uri", urdf), ("name", MODEL), ("pose", " ".join(map(str, pose)))):
            SubElement(robot, tag).text = str(text)
        return tostring(self._root, encoding="unicode")

    def with_camera(self, layout: str) -> str:
        """Return the text of a window's layout, with its camera before the robot."""
        root = parse_xml(f"<layout>{layout.rpartition('?>')[2]}</layout>", "Gazebo's layout")
        eye = self._in_the_world(_CAMERA)
        x, y, z = self._in_the_world(_LOOKS_AT) - eye
        pose = (*eye, 0, math.atan2(-z, math.hypot(x, y)), math.atan2(y, x))
        for width in root.findall("window/width"):
            width.text = str(_WINDOW_WIDTH)
        for scene in root.findall("plugin[@filename='MinimalScene']"):
            _child(scene, "camera_pose").text = " ".join(map(str, pose))
            _child(_child(scene, "camera_clip"), "near").text = "0.02"  # the robot is small
        return "".join(tostring(each, encoding="unicode") for each in root)

    def from_the_start(self, torso: TorsoPose) -> TorsoPose:
        """Move a pose from the world's frame to that of the robot's starting place."""
        offset, yaw = torso.position - self._place[:3], self._place[3]
        (w, x, y, z), cos, sin = torso.orientation, math.cos(yaw / 2), math.sin(yaw / 2)
        turn = cos * torso.orientation + sin * np.array([z, y, -x, -w])
        return TorsoPose(torso.time, np.append(turned(offset[:2], -yaw), offset[2]), turn)
