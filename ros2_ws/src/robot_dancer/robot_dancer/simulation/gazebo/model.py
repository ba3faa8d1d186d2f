"""The same URDF as everywhere, with our servos and Gazebo's state publisher added."""

from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement

from robot_dancer.robot import Body
from robot_dancer.simulation.floor import FRICTION

MODEL = "nao"
_BEYOND_THE_RANGE = 0.02
"""Radians from a joint's limit to its end stop. A DART servo that touches one may stick there."""


def gazebo_urdf(body: Body, servos: str) -> str:
    """Return a body's URDF for Gazebo, given the path of the compiled servos.cc."""
    robot = ElementTree.fromstring(body.urdf)
    plugins = SubElement(robot, "gazebo")
    controller = SubElement(plugins, "plugin", filename=servos, name="robot_dancer::Servos")
    SubElement(controller, "topic").text = f"/model/{MODEL}/joint_trajectory"
    publisher = SubElement(
        plugins,
        "plugin",
        filename="gz-sim-joint-state-publisher-system",
        name="gz::sim::systems::JointStatePublisher",
    )
    SubElement(publisher, "topic").text = f"/model/{MODEL}/joint_state"
    for name, *angles in zip(body.joints, body.stand, body.lower, body.upper, strict=True):
        stand, lower, upper = map(float, angles)
        SubElement(
            controller, "servo", joint=name, stand=str(stand), lower=str(lower), upper=str(upper)
        )
        (joint,) = robot.findall(f"joint[@name='{name}']")
        (limit,) = joint.findall("limit")
        limit.set("lower", str(lower - _BEYOND_THE_RANGE))
        limit.set("upper", str(upper + _BEYOND_THE_RANGE))
        for mimic in joint.findall("mimic"):  # DART has none; both hips are commanded alike
            joint.remove(mimic)
    for foot in ("l_foot", "r_foot"):
        sole = SubElement(robot, "gazebo", reference=foot)
        for direction in ("mu1", "mu2"):
            SubElement(sole, direction).text = str(FRICTION)
    return ElementTree.tostring(robot, encoding="unicode")
