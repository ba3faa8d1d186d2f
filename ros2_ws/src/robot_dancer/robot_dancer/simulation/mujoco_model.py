"""The robot's URDF on a floor, with servos, as a MuJoCo model."""

from typing import Any

import mujoco

from robot_dancer.robot import Body
from robot_dancer.simulation.floor import FRICTION

TIME_STEP = 0.002
"""Seconds in a step of the physics."""
FULL_TORQUE_ERROR = 0.025
"""Radians of error at which a servo gives its whole torque."""
DAMPING_TIME = 0.035
"""A servo's velocity gain over its position gain, in seconds."""

_ARMATURE = 0.002
"""Motor inertia seen through the gears, in kg m^2 for each N m of effort: an estimate."""
_MIMIC_TIME = 0.005
"""The time constant, in seconds, of a joint that is geared to another: nearly rigid."""
# Shapes that overlap where they are hinged together.
_JOINED = (
    ("torso", "{}_upper_arm"),
    ("torso", "{}_thigh"),
    ("{}_upper_arm", "{}_forearm"),
    ("{}_shin", "{}_foot"),
)


def servos(body: Body) -> list[str]:
    """Return the joints that have an actuator, in order. An absent joint is held by one."""
    return [name for name in body.joints if name not in body.mimics]


def robot_spec(body: Body) -> Any:
    """Return the `MjSpec` of a free-standing robot with torque-limited position servos."""
    spec = mujoco.MjSpec.from_string(body.urdf)
    spec.compiler.fusestatic = False
    spec.option.timestep = TIME_STEP
    spec.option.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    spec.worldbody.add_geom(name="floor", type=mujoco.mjtGeom.mjGEOM_PLANE, size=[0, 0, 1])
    spec.body(body.links[0].name).add_freejoint()
    for geom in spec.geoms:
        geom.friction[0] = FRICTION
    for name, effort in zip(body.joints, body.efforts, strict=True):
        spec.joint(name).armature = _ARMATURE * effort
    for name in servos(body):
        _add_servo(spec, name, float(body.efforts[body.index(name)]))
    _add_mimics(spec, body)
    for side in "lr":
        for first, second in _JOINED:
            spec.add_exclude(bodyname1=first.format(side), bodyname2=second.format(side))
    return spec


def _add_servo(spec: Any, joint: str, effort: float) -> None:
    servo = spec.add_actuator(
        name=joint, target=joint, trntype=mujoco.mjtTrn.mjTRN_JOINT, forcerange=[-effort, effort]
    )
    stiffness = effort / FULL_TORQUE_ERROR
    servo.set_to_position(kp=stiffness, kv=stiffness * DAMPING_TIME)


def _add_mimics(spec: Any, body: Body) -> None:
    """Only newer MuJoCo reads the URDF's mimic tags itself."""
    for follower in body.mimics.keys() - {each.name1 for each in spec.equalities}:
        kind = mujoco.mjtEq.mjEQ_JOINT
        equality = spec.add_equality(type=kind, name1=follower, name2=body.mimics[follower])
        equality.data[:5] = (0, 1, 0, 0, 0)
    for equality in spec.equalities:
        equality.solref[0] = _MIMIC_TIME
