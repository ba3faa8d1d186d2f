"""The same URDF, with Gazebo's own joint controller and state publisher added."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files.resources import resource
from robot_dancer.files.yaml_file import read_yaml
from robot_dancer.robot import Body


def spawn_pose(body: Body) -> Floats:
    """Return the pose nearest to zero, where Gazebo spawns every joint.

    A leap from there to the standing pose would topple the robot.
    """
    return np.asarray(np.clip(0.0, body.lower, body.upper))


def _plugin(parent: Element, library: str, name: str, topic: str) -> Element:
    plugin = SubElement(
        parent, "plugin", filename=f"gz-sim-{library}-system", name=f"gz::sim::systems::{name}"
    )
    SubElement(plugin, "topic").text = topic
    return plugin


def gazebo_urdf(body: Body) -> str:
    """Return a body's URDF with the gains of config/gazebo_gains.yaml."""
    robot = ElementTree.fromstring(body.urdf)
    gains = read_yaml(resource("config/gazebo_gains.yaml"))
    extension = SubElement(robot, "gazebo")
    controller = _plugin(
        extension,
        "joint-trajectory-controller",
        "JointTrajectoryController",
        "/model/nao/joint_trajectory",
    )
    _plugin(extension, "joint-state-publisher", "JointStatePublisher", "/model/nao/joint_state")
    for name, angle in zip(body.joints, spawn_pose(body).tolist(), strict=True):
        (joint,) = robot.findall(f"joint[@name='{name}']")
        (limit,) = joint.findall("limit")
        own = gains[name if name in gains else name[1:]]
        # DART has no mimic joints; the relay commands both hips alike.
        for mimic in joint.findall("mimic"):
            joint.remove(mimic)
        # DART solves damping implicitly, so it stays stable where a D gain on a light link would
        # not. It stands for the motor's back-EMF, and the torque limit grows to pay for it.
        SubElement(joint, "dynamics", damping=str(own["damping"]))
        effort = float(limit.attrib["effort"]) * gains["stall_torque"]
        limit.set("effort", f"{effort:g}")
        for tag, value in (
            ("joint_name", name),
            ("initial_position", angle),
            ("position_p_gain", own["p"]),
            ("position_i_gain", 0),
            ("position_d_gain", 0),
            ("position_cmd_min", -effort),
            ("position_cmd_max", effort),
        ):
            SubElement(controller, tag).text = str(value)
    # Damping against so light a link, held by a contact, makes DART lose most of the torque.
    # The feet never leave the floor, so more inertia there changes nothing else.
    for side in "lr":
        (inertia,) = robot.findall(f"link[@name='{side}_foot']/inertial/inertia")
        inertia.attrib |= dict.fromkeys(("ixx", "iyy", "izz"), str(gains["foot_inertia"]))
    return ElementTree.tostring(robot, encoding="unicode")
