"""The NAO model."""

from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files.resources import resource
from robot_dancer.robot import Body
from robot_dancer.robot.body import Link, Shape
from robot_dancer.robot.kinematics import turn
from robot_dancer.robot.nao import COUPLED_LIMITS, JOINTS, STAND


def _text(element: Element, path: str, attribute: str) -> str:
    found = element.find(path)
    return "" if found is None else found.get(attribute, "")


def _numbers(element: Element, path: str, attribute: str) -> Floats:
    return np.array((_text(element, path, attribute) or "0 0 0").split(), dtype=float)


def _shape(element: Element, robot: Element) -> Shape:
    (geometry,) = element.findall("geometry/*")
    size = " ".join(geometry.get(name, "") for name in ("size", "radius", "length"))
    roll, pitch, yaw = map(turn, np.eye(3), _numbers(element, "origin", "rpy"))
    material = f"material[@name='{_text(element, 'material', 'name')}']/color"
    return Shape(
        kind=geometry.tag,
        size=tuple(map(float, size.split())),
        position=_numbers(element, "origin", "xyz"),
        rotation=yaw @ pitch @ roll,
        colour=tuple(_numbers(robot, material, "rgba")[:3].tolist()),
    )


def _link(element: Element, robot: Element) -> Link:
    diagonal = [_text(element, "inertial/inertia", name) for name in ("ixx", "iyy", "izz")]
    return Link(
        name=element.attrib["name"],
        mass=float(_text(element, "inertial/mass", "value")),
        centre=_numbers(element, "inertial/origin", "xyz"),
        inertia=np.array(diagonal, dtype=float),
        visuals=tuple(_shape(shape, robot) for shape in element.findall("visual")),
        colliders=tuple(_shape(shape, robot) for shape in element.findall("collision")),
    )


@cache
def read_body() -> Body:
    """Read NAO V5's joints, limits, masses and shapes from urdf/nao.urdf, once.

    Raises:
        RobotDancerError: If that file is missing from the install.

    Example:
        >>> nao = read_body()
        >>> float(nao.upper[nao.index("HeadYaw")])  # radians
        2.0857
    """
    urdf = resource("urdf/nao.urdf").read_text()
    robot = ElementTree.fromstring(urdf)
    named = {element.get("name"): element for element in robot}
    joints = [named[name] for name in JOINTS]
    links = ["torso", *(_text(joint, "child", "link") for joint in joints)]

    def limit(name: str) -> Floats:
        return np.array([_text(joint, "limit", name) for joint in joints], dtype=float)

    axes = np.array([_numbers(joint, "axis", "xyz") for joint in joints])
    return Body(
        links=tuple(_link(named[name], robot) for name in links),
        parents=np.array([links.index(_text(joint, "parent", "link")) for joint in joints]),
        offsets=np.array([_numbers(joint, "origin", "xyz") for joint in joints]),
        axes=axes / np.linalg.norm(axes, axis=1, keepdims=True),
        lower=limit("lower"),
        upper=limit("upper"),
        speeds=limit("velocity"),
        efforts=limit("effort"),
        joints=JOINTS,
        stand=STAND,
        coupled_limits=COUPLED_LIMITS,
        mimics={
            name: leader for name in JOINTS if (leader := _text(named[name], "mimic", "joint"))
        },
        urdf=urdf,
    )
