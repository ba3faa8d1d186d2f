"""The robot and a floor, in MuJoCo's model language."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

from robot_dancer.robot import Body
from robot_dancer.robot.body import Link, Shape
from robot_dancer.robot.nao import JOINTS

TIME_STEP = 0.002
FULL_TORQUE_ERROR = 0.025
"""Radians of error at which a servo gives its whole torque."""
DAMPING_TIME = 0.035
"""A servo's velocity gain over its position gain, in seconds."""

# Motor inertia seen through the gears, in kg m^2 for each N m of effort: an estimate.
_ARMATURE = 0.002
# Shapes that overlap where they are hinged together.
_JOINED = (
    ("torso", "{}_upper_arm"),
    ("torso", "{}_thigh"),
    ("{}_upper_arm", "{}_forearm"),
    ("{}_shin", "{}_foot"),
)
_WORLD = f"""
<mujoco model="nao">
  <compiler angle="radian"/>
  <option timestep="{TIME_STEP}" integrator="implicitfast"/>
  <visual>
    <global offwidth="1920" offheight="1080"/>
    <headlight ambient="0.45 0.45 0.45" diffuse="0.45 0.45 0.45" specular="0 0 0"/>
  </visual>
  <worldbody>
    <light pos="1.5 0.8 2" dir="-1.5 -0.8 -2" diffuse="0.35 0.35 0.35" directional="true"/>
    <geom name="floor" type="plane" size="0 0 1" rgba="0.2 0.23 0.3 1" friction="0.8"/>
  </worldbody>
  <actuator/>
  <equality><joint joint1="RHipYawPitch" joint2="LHipYawPitch" solref="0.005 1"/></equality>
  <contact/>
</mujoco>
"""


def _text(values: Iterable[float]) -> str:
    return " ".join(f"{value:.7g}" for value in values)


def _add_shape(parent: Element, shape: Shape, **attributes: str) -> None:
    whole = 0 if shape.kind == "box" else 1  # MuJoCo wants radii, and half of each length
    size = [*shape.size[:whole], *(length / 2 for length in shape.size[whole:])]
    SubElement(
        parent,
        "geom",
        attributes,
        type=shape.kind,
        size=_text(size),
        pos=_text(shape.position),
        xyaxes=_text(shape.rotation.T[:2].ravel()),
    )


def _add_link(parent: Element, link: Link, offset: Iterable[float]) -> Element:
    element = SubElement(parent, "body", name=link.name, pos=_text(offset))
    inertia = {"mass": str(link.mass), "diaginertia": _text(link.inertia)}
    SubElement(element, "inertial", inertia, pos=_text(link.centre))
    for shape in link.visuals:
        _add_shape(element, shape, contype="0", conaffinity="0", rgba=_text([*shape.colour, 1]))
    for shape in link.colliders:
        _add_shape(element, shape, group="3", friction="0.8")
    return element


def to_mjcf(body: Body) -> str:
    """Return a free-standing robot with one torque-limited position servo for each motor."""
    root = fromstring(_WORLD)
    world, actuators, contact = (
        root.findall(tag)[0] for tag in ("worldbody", "actuator", "contact")
    )
    links = [_add_link(world, body.links[0], (0, 0, 0))]
    SubElement(links[0], "freejoint")
    for index, name in enumerate(JOINTS):
        link, effort = body.links[index + 1], float(body.efforts[index])
        links.append(_add_link(links[body.parents[index]], link, body.offsets[index]))
        SubElement(
            links[-1],
            "joint",
            name=name,
            axis=_text(body.axes[index]),
            range=_text([body.lower[index], body.upper[index]]),
            armature=str(_ARMATURE * effort),
        )
        if name != "RHipYawPitch":
            stiffness = effort / FULL_TORQUE_ERROR
            gains = {"kp": str(stiffness), "kv": str(stiffness * DAMPING_TIME)}
            SubElement(
                actuators, "position", gains, joint=name, forcerange=_text([-effort, effort])
            )
    for side in "lr":
        for first, second in _JOINED:
            SubElement(contact, "exclude", body1=first.format(side), body2=second.format(side))
    return tostring(root, encoding="unicode")
