"""A person's arms, head and lean as NAO's."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.kinematics import link_frames
from robot_dancer.robot.limits import JointRanges
from robot_dancer.robot.posture import counterweight, stance
from robot_dancer.safety.gate import SafetyGate
from robot_dancer.skeleton.landmarks import ANKLE, ELBOW, HEAD, HIP, KNEE, NOSE, SHOULDER, WRIST

LEFT, RIGHT, GAZE, STANCE = slice(0, 4), slice(4, 8), slice(8, 10), slice(10, 14)
"""A figure is [14] radians: each arm, the head and the stance, as a move file writes them."""
AT_EASE = np.radians([80, 17, -80, 58, 80, 17, -80, 58, 0, 0, 0, 0, 0, 0])

_LOWEST = np.radians([-115, -15, -115, 3] * 2 + [-60, -25, -5, -6, -6, -8])
_HIGHEST = np.radians([115, 74, 115, 86] * 2 + [60, 20, 40, 6, 13, 8])
_LEFT_ARM = ("LShoulderPitch", "LShoulderRoll", "LElbowYaw", "LElbowRoll")
_ARM_SIGNS = np.array([1, 1, 1, -1])
_OPEN_ARMS = np.radians([0, 45, 0, -40] * 2 + [0] * 6)
_ROUNDED_BY = np.radians(1.5)
"""Room for a head whose angles are written in whole degrees."""
_UP = np.array([0.0, 1, 0])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-9))


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray((first * second).sum(axis=-1))


def _arm(upper: Floats, fore: Floats) -> Floats:
    """Solve a left arm from unit vectors [N, (forward, outward, up)].

    Where an angle is undefined, with the arm out to the side or straight, it leans to its usual.
    """
    pitch = np.arctan2(-upper[:, 2] + 0.1, upper[:, 0] + 0.12)
    roll = np.arcsin(upper[:, 1].clip(-1, 1))
    along = np.cos(pitch) * fore[:, 0] - np.sin(pitch) * fore[:, 2]
    above = np.sin(pitch) * fore[:, 0] + np.cos(pitch) * fore[:, 2]
    inward = np.sin(roll) * along - np.cos(roll) * fore[:, 1]
    twist = np.arctan2(-above - 0.15, inward + 0.08)
    return np.column_stack([pitch, roll, twist, np.arccos(_dot(upper, fore).clip(-1, 1))])


def figures_of(points: Floats) -> Floats:
    """Return figures [N, 14] for landmarks [N, LANDMARKS, 3]; NaN for what cannot be seen."""
    shoulders, hips = points[:, SHOULDER], points[:, HIP]
    neck, pelvis = shoulders.mean(axis=1), hips.mean(axis=1)
    spine = np.where(np.isnan(pelvis), _UP, _unit(neck - pelvis))
    forward = _unit(np.cross(shoulders[:, 0] - shoulders[:, 1], spine))
    torso = np.stack([forward, np.cross(spine, forward), spine], axis=1)
    upper, fore = (
        _unit(points[:, end] - points[:, start]) @ torso.transpose(0, 2, 1)
        for start, end in ((SHOULDER, ELBOW), (ELBOW, WRIST))
    )
    arms = [
        _arm(upper[:, side] * flip, fore[:, side] * flip)
        for side, flip in enumerate(((1, 1, 1), (1, -1, 1)))
    ]
    facing = _unit(np.cross(hips[:, 0] - hips[:, 1], _UP))
    leftward = np.cross(_UP, facing)
    crown, nose = (
        (torso @ _unit(vector)[..., None])[..., 0]
        for vector in (points[:, HEAD] - neck, points[:, NOSE] - points[:, HEAD])
    )
    # NAO has no waist and cannot roll its head, so both show as a turn of the head.
    turn = np.where(np.isnan(nose[:, 0]), crown[:, 1], np.arctan2(nose[:, 1], nose[:, 0]))
    turn += np.nan_to_num(_dot(forward, leftward))
    thighs, shins = _unit(points[:, KNEE] - hips), _unit(points[:, ANKLE] - points[:, KNEE])
    bend = np.arccos(_dot(thighs, shins).clip(-1, 1)).mean(axis=1)
    legs = _unit(pelvis - points[:, ANKLE].mean(axis=1))
    body = (
        turn, 1.3 * (crown[:, 0] - 0.1), 0.7 * (bend - 0.15), 0.8 * _dot(legs, leftward),
        0.5 * _dot(spine, facing), 0.6 * _dot(spine, leftward),
    )  # fmt: skip
    return np.asarray(np.column_stack([*arms, *body]).clip(_LOWEST, _HIGHEST))


def strides_of(points: Floats) -> Floats:
    """Return the left ankle's (forward, left, up) from the right [N, 3], in lengths of a leg."""
    hips, knees, ankles = points[:, HIP], points[:, KNEE], points[:, ANKLE]
    leg = np.linalg.norm([knees - hips, ankles - knees], axis=-1).sum(axis=0).mean(axis=1)
    facing, apart = _unit(np.cross(hips[:, 0] - hips[:, 1], _UP)), ankles[:, 0] - ankles[:, 1]
    stride = [_dot(apart, facing), _dot(apart, np.cross(_UP, facing)), apart[:, 1]]
    return np.asarray(np.column_stack(stride) / (leg[:, None] + 1e-9))


def figure_of_pose(body: Body, pose: Floats) -> Floats:
    """Return the figure that is nearest a pose [26] of NAO's own, whatever its feet do."""
    arm, knees = body.columns(*_LEFT_ARM), body.columns("LKneePitch", "RKneePitch")
    up, standing = (link_frames(body, each)[0, :, 2] for each in (pose, body.stand))
    legs = (
        (pose - body.stand)[knees].mean(),
        pose[body.columns("LAnkleRoll", "RAnkleRoll")].mean(),
        np.arcsin(up[0]) - np.arcsin(standing[0]),
        np.arcsin(up[1]),
    )
    arms = (each[arm] * _ARM_SIGNS for each in (pose, body.mirrored(pose)))
    return np.concatenate([*arms, pose[:2], legs])


def mirrored_figure(figure: Floats) -> Floats:
    """Swap left and right."""
    rest = figure[GAZE.start :] * (-1, 1, 1, -1, 1, -1)
    return np.concatenate([figure[RIGHT], figure[LEFT], rest])


class Retargeter:
    """Turns figures into poses that NAO can hold."""

    def __init__(self, body: Body) -> None:
        self._body, self._gate = body, SafetyGate(body, margin=0.006)
        self._ranges, self._arm = JointRanges(body), body.columns(*_LEFT_ARM)

    def pose(self, figure: Floats) -> Floats:
        """Return the pose [26] of a figure, with its weight over its feet."""
        pose, right = stance(self._body, *figure[STANCE]), np.array(self._body.stand)
        right[self._arm] = figure[RIGHT] * _ARM_SIGNS
        pose += self._body.mirrored(right - self._body.stand)
        pose[self._arm], pose[:2] = figure[LEFT] * _ARM_SIGNS, figure[GAZE]
        pose += counterweight(self._body, pose)
        return self._ranges.nearest(pose)[0]

    def safe(self, figure: Floats) -> Floats:
        """Return the figure, with its arms opened and its stance eased as far as they must be."""
        for share in np.linspace(0, 1, 7):
            eased = (figure + share * _OPEN_ARMS).clip(_LOWEST, _HIGHEST)
            eased[STANCE] *= 1 - share
            if not self._gate.fault(self.pose(eased)):
                return np.asarray(eased)
        return AT_EASE

    def for_a_move(self, figure: Floats) -> Floats:
        """Return the safe figure as a file must give it: a turned head cannot bow so far."""
        figure, pitch = self.safe(figure).copy(), GAZE.start + 1
        room = np.sign(figure[pitch]) * _ROUNDED_BY
        figure[pitch] += room
        figure[pitch] = self.pose(figure)[self._body.index("HeadPitch")] - room
        return figure
