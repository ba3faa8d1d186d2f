"""Play joint angles on a NAO that differs from the model, with none of the simulator's code."""

from dataclasses import dataclass

import mujoco
import numpy as np
from mujoco import rollout

from robot_dancer.robot.trajectory import TICK
from robot_dancer.simulation.mujoco_model import TIME_STEP, robot_spec, servos

SUBSTEPS = round(TICK / TIME_STEP)
SETTLING_TICKS = 50
SOLE = np.array([(x, y, -0.04511) for x in (-0.047, 0.11) for y in (-0.038, 0.05)])


@dataclass(frozen=True)
class Physics:
    """What is changed. Lengths are metres, angles radians, and backlash is the whole play."""

    masses: np.ndarray | float = 1.0
    centre: tuple = (0.0, 0.0, 0.0)
    friction: float = 0.8
    gains: np.ndarray | float = 1.0
    lag: float = 0.0
    backlash: float = 0.0
    slope: tuple = (0.0, 0.0)

    @classmethod
    def drawn(cls, seed, harshness=1.0):
        """Even seeds take every value at an end of its range, and odd seeds anywhere in it."""
        rng = np.random.default_rng(seed)

        def spread(count):
            return (
                np.full(count, rng.choice([-1, 1])) if seed % 2 == 0 else rng.uniform(-1, 1, count)
            )

        downhill = rng.uniform(0, 2 * np.pi)
        return cls(
            masses=1 + 0.1 * harshness * spread(27),
            centre=tuple(0.01 * harshness * spread(1)[0] for _ in range(3)),
            friction=0.85 + 0.35 * spread(1)[0],
            gains=1 + 0.3 * spread(25),
            lag=0.04,
            backlash=np.radians(harshness),
            slope=np.radians(harshness) * np.array([np.cos(downhill), np.sin(downhill)]),
        )

    @classmethod
    def worst(cls, seed):
        """Heavy, soft and gripping, with its weight off toward the same corner as the slope's."""
        corner = np.array([1 - 2 * (seed % 2), 1 - 2 * (seed // 2 % 2)])
        slope = np.radians(1) * corner / np.sqrt(2)
        return cls(1.1, (*0.01 * corner, 0.01), 1.2, 0.7, 0.04, np.radians(1), slope)


@dataclass(frozen=True)
class Outcome:
    """On each tick: joint angles, the soles' corners [N, 2, 4, 3], the torso and its axis."""

    poses: np.ndarray
    soles: np.ndarray
    torso: np.ndarray
    upright: np.ndarray

    @property
    def fell(self):
        return bool(self.upright.min() < np.cos(0.8))

    @property
    def lifts(self):
        """How far each sole's lowest corner is off the floor [N, 2]."""
        return self.soles[..., 2].min(axis=2)

    @property
    def rocking(self):
        """The most, in metres, by which a corner of the flatter sole was off the floor."""
        return float(self.soles[..., 2].max(axis=2).min(axis=1).max())

    @property
    def strayed(self):
        """The farthest that the torso went from where it began."""
        return float(np.linalg.norm(self.torso[:, :2] - self.torso[0, :2], axis=1).max())

    def landings(self, least=0.01):
        """The times at which a foot that rose by `least` is back within 3 mm of the floor."""
        times = []
        for lift in self.lifts.T:
            aloft = np.flatnonzero(np.diff(np.concatenate([[0], lift > 0.003, [0]])))
            times += [
                TICK * down for up, down in aloft.reshape(-1, 2) if lift[up:down].max() >= least
            ]
        return np.sort(times)


def _model(body, physics):
    spec = robot_spec(body)
    for geom in spec.geoms:
        geom.friction[0] = physics.friction
    for joint, link, is_leg in zip(body.joints, body.links[1:], body.is_leg, strict=True):
        if physics.backlash and is_leg:  # a second hinge, with no motor and little range
            play = spec.body(link.name).add_joint(axis=spec.joint(joint).axis, armature=1e-3)
            play.damping, play.limited = play.damping + 0.02, True
            play.range, play.solref_limit = np.array([-0.5, 0.5]) * physics.backlash, (0.005, 1)
            play.solimp_limit[:2] = 0.99
    model = spec.compile()
    model.body_mass[1:] *= physics.masses
    model.body_inertia[1:] *= np.reshape(physics.masses, (-1, 1))
    model.body_ipos[1] += np.array(physics.centre) * model.body_mass.sum() / model.body_mass[1]
    model.actuator_gainprm[:, 0] *= physics.gains
    model.actuator_biasprm[:, 1:3] *= np.reshape(physics.gains, (-1, 1))
    model.opt.gravity[:2] = 9.81 * np.sin(physics.slope)
    mujoco.mj_setConst(model, mujoco.MjData(model))
    return model


def play(body, poses, physics):
    """Send poses a tick apart to plain position servos. `lag` includes the servos' own 35 ms."""
    model = _model(body, physics)
    data, angles = mujoco.MjData(model), [model.joint(name).qposadr[0] for name in body.joints]
    data.qpos[angles], data.qpos[3:7] = poses[0], (np.cos(0.05), 0, np.sin(0.05), 0)
    mujoco.mj_kinematics(model, data)
    data.qpos[2] += 0.04511 - data.body("l_foot").xpos[2]
    ticks = np.arange(-SETTLING_TICKS * SUBSTEPS, len(poses) * SUBSTEPS) / SUBSTEPS
    ticks += (0.035 - physics.lag) / TICK
    targets = poses[:, body.columns(*servos(body))].T
    controls = np.column_stack([np.interp(ticks, np.arange(len(poses)), each) for each in targets])
    start = np.concatenate([[0], data.qpos, data.qvel])
    states = rollout.rollout(model, data, start, controls)[0][
        0, SETTLING_TICKS * SUBSTEPS :: SUBSTEPS
    ]
    feet, soles, upright = [model.body(name).id for name in ("l_foot", "r_foot")], [], []
    corners = np.array([SOLE, SOLE * (1, -1, 1)])
    for state in states:
        data.qpos[:] = state[1 : 1 + model.nq]
        mujoco.mj_kinematics(model, data)
        soles.append(
            corners @ data.xmat[feet].reshape(2, 3, 3).transpose(0, 2, 1) + data.xpos[feet, None]
        )
        upright.append(data.xmat[1, 8])
    return Outcome(states[:, 1:][:, angles], np.array(soles), states[:, 1:4], np.array(upright))
