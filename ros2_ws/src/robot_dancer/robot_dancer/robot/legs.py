"""Leg angles for given places of the feet and the centre of mass, and back.

A placement is an array [13] in a frame on the floor, in metres and radians. The slices below name
its parts. Both soles are level.
"""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import kernel
from robot_dancer.robot.body import Body
from robot_dancer.robot.kinematics import ANKLE_HEIGHT, link_frames, mass_points

CENTRE = slice(0, 2)
"""The centre of mass, (x, y)."""
HEIGHT, ROLL, PITCH = 2, 3, 4
"""Of the hips above the floor, and of the torso about the feet's mean heading."""
FEET = slice(5, 9), slice(9, 13)
"""The left and the right sole under its ankle, as (x, y, z, yaw)."""

_TOLERANCE, _MOST_ROUNDS = 2e-6, 40
"""Metres of error, which is too little to show as an acceleration, and when to give up."""
_CENTRE_FOLLOWS = 0.8
"""How far the centre of mass moves for each metre that the hips do."""


def turned(points: Floats, yaw: Floats | float) -> Floats:
    """Turn points [..., 2] to the left about the origin."""
    cosine, sine, x, y = np.cos(yaw), np.sin(yaw), points[..., 0], points[..., 1]
    return np.stack([cosine * x - sine * y, sine * x + cosine * y], axis=-1)


@kernel
def _rotate(frame: Floats, x: float, y: float, z: float, angle: float) -> None:
    """Turn a frame [3, 4] about a unit axis of its own."""
    sine, cosine = np.sin(angle), np.cos(angle)
    for row in range(3):
        a, b, c = frame[row, 0], frame[row, 1], frame[row, 2]
        along = (a * x + b * y + c * z) * (1 - cosine)
        frame[row, 0] = a * cosine + (b * z - c * y) * sine + along * x
        frame[row, 1] = b * cosine + (c * x - a * z) * sine + along * y
        frame[row, 2] = c * cosine + (a * y - b * x) * sine + along * z


@kernel
def _at(frame: Floats, point: Floats, row: int) -> float:
    turn = frame[row, 0] * point[0] + frame[row, 1] * point[1] + frame[row, 2] * point[2]
    return float(turn + frame[row, 3])


@kernel
def _reach(hip: Floats, foot: Floats, thigh: float, shin: float, angles: Floats) -> None:
    """Set the five angles from hip roll to ankle roll that put a level sole at `foot`."""
    dx, dy, dz = foot[0] - hip[0, 3], foot[1] - hip[1, 3], foot[2] + ANKLE_HEIGHT - hip[2, 3]
    x = hip[0, 0] * dx + hip[1, 0] * dy + hip[2, 0] * dz
    y = hip[0, 1] * dx + hip[1, 1] * dy + hip[2, 1] * dz
    z = hip[0, 2] * dx + hip[1, 2] * dy + hip[2, 2] * dz
    roll = np.arctan2(y, -z)
    bend = (x * x + y * y + z * z - thigh**2 - shin**2) / (2 * thigh * shin)
    knee = np.arccos(min(max(bend, -1.0), 1.0))
    pitch = -np.arctan2(x, np.hypot(y, z))
    pitch -= np.arctan2(shin * np.sin(knee), thigh + shin * np.cos(knee))
    # The floor's normal, seen from below the hip's roll joint.
    up_y = np.cos(roll) * hip[2, 1] + np.sin(roll) * hip[2, 2]
    up_z = np.cos(roll) * hip[2, 2] - np.sin(roll) * hip[2, 1]
    angles[0], angles[1], angles[2] = roll, pitch, knee
    angles[3], angles[4] = np.arctan2(hip[2, 0], up_z) - pitch - knee, -np.arcsin(up_y)


@kernel
def _solve(
    poses: Floats, placements: Floats, uppers: Floats, hips: Ints,
    offsets: Floats, axes: Floats, centres: Floats, shares: Floats,
) -> None:  # fmt: skip
    """Set each pose's legs. `uppers` is the centre of all else, in the torso; `shares` of mass.

    One motor turns both hips, so the torso's yaw is not free. It, that motor's angle and the hips'
    place are found by iteration, from their values a tick before.
    """
    torso, link, middle = np.empty((3, 4)), np.empty((3, 4)), -offsets[hips[0]]
    middle[1], upper_share = 0.0, 1 - 2 * shares[hips[0] + 1 : hips[0] + 7].sum()
    thigh, shin = -offsets[hips[0] + 3, 2], -offsets[hips[0] + 4, 2]
    shift_x = shift_y = twist = spread = 0.0
    for tick in range(len(poses)):
        pose, wanted = poses[tick], placements[tick]
        for _ in range(_MOST_ROUNDS):
            torso[:] = 0.0
            torso[0, 0] = torso[1, 1] = torso[2, 2] = 1.0
            torso[0, 3], torso[1, 3] = wanted[0] + shift_x, wanted[1] + shift_y
            torso[2, 3] = wanted[HEIGHT]
            _rotate(torso, 0.0, 0.0, 1.0, (wanted[8] + wanted[12]) / 2)
            _rotate(torso, 1.0, 0.0, 0.0, wanted[ROLL])
            _rotate(torso, 0.0, 1.0, 0.0, wanted[PITCH])
            _rotate(torso, 0.0, 0.0, 1.0, twist)
            for row in range(3):
                torso[row, 3] = _at(torso, middle, row)
            error_x = wanted[0] - upper_share * _at(torso, uppers[tick], 0)
            error_y = wanted[1] - upper_share * _at(torso, uppers[tick], 1)
            together = apart = 0.0
            for side in range(2):
                foot, first = wanted[5 + 4 * side : 9 + 4 * side], hips[side]
                pose[first] = spread
                for row in range(3):
                    for column in range(4):
                        link[row, column] = torso[row, column]
                for joint in range(first, first + 6):
                    for row in range(3):
                        link[row, 3] = _at(link, offsets[joint], row)
                    _rotate(link, axes[joint, 0], axes[joint, 1], axes[joint, 2], pose[joint])
                    if joint == first:
                        _reach(link, foot, thigh, shin, pose[first + 1 : first + 6])
                    error_x -= shares[joint + 1] * _at(link, centres[joint + 1], 0)
                    error_y -= shares[joint + 1] * _at(link, centres[joint + 1], 1)
                error = foot[3] - np.arctan2(link[1, 0], link[0, 0])
                together, apart = together + error / 2, apart + error * (1 - 2 * side)
            if abs(error_x) + abs(error_y) + (abs(together) + abs(apart)) * shin < _TOLERANCE:
                break
            shift_x += error_x / _CENTRE_FOLLOWS
            shift_y += error_y / _CENTRE_FOLLOWS
            twist, spread = twist + together, spread - apart / np.sqrt(2)


class Legs:
    """Converts between poses [N, J] and placements [N, 13].

    Attributes:
        standing: The placement [13] of the standing pose, from midway between the ankles.
    """

    def __init__(self, body: Body) -> None:
        self._body, self._hips = body, np.array(body.columns("LHipYawPitch", "RHipYawPitch"))
        self._shares = body.masses / body.masses.sum()
        upper = self._shares * np.append(True, ~body.is_leg)
        self._upper_shares = upper / upper.sum()
        self.standing = self.measure(body.stand[None])[0]

    def measure(self, poses: Floats, foot: int | None = None) -> Floats:
        """Return placements from under one foot's ankle (0 is left), or else midway between."""
        frames = link_frames(self._body, poses)
        placements = np.zeros((len(poses), 13))
        placements[:, CENTRE] = self._shares @ mass_points(frames, self._body.centres)[..., :2]
        floor = frames[:, self._body.feet, 2, 3].min(axis=1) - ANKLE_HEIGHT
        placements[:, HEIGHT] = frames[:, self._hips + 1, 2, 3].mean(axis=1) - floor
        for part, link in zip(FEET, self._body.feet, strict=True):
            yaw = np.arctan2(frames[:, link, 1, 0], frames[:, link, 0, 0])
            placements[:, part] = np.column_stack([frames[:, link, :, 3], yaw])
            placements[:, part.start + 2] -= floor + ANKLE_HEIGHT
        up = turned(frames[:, 0, :2, 2], -placements[:, -1] / 2)
        placements[:, ROLL] = np.arctan2(-up[:, 1], frames[:, 0, 2, 2])
        placements[:, PITCH] = np.arcsin(up[:, 0])
        if foot is not None:
            origin = placements[:, FEET[foot]].copy()
            for start in (CENTRE.start, FEET[0].start, FEET[1].start):
                place = placements[:, start : start + 2]
                place[:] = turned(place - origin[:, :2], -origin[:, 3])
            placements[:, [part.stop - 1 for part in FEET]] -= origin[:, 3:]
        return placements

    def upper_centre(self, poses: Floats) -> Floats:
        """Return the centre of mass [N, 3] of all but the legs, in the torso's frame."""
        frames = link_frames(self._body, poses)
        upper = self._upper_shares @ mass_points(frames, self._body.centres) - frames[:, 0, :, 3]
        return np.ascontiguousarray(np.einsum("nij,ni->nj", frames[:, 0, :, :3], upper))

    def solve(self, poses: Floats, placements: Floats) -> Floats:
        """Return the poses with the legs that give the placements. Limits are not checked."""
        body, upper = self._body, self.upper_centre(poses)
        poses, placements = np.array(poses, order="C"), np.ascontiguousarray(placements)
        _solve(
            poses,
            placements,
            upper,
            self._hips,
            body.offsets,
            body.axes,
            body.centres,
            self._shares,
        )
        return poses

    def mass_points(self, poses: Floats, placements: Floats) -> Floats:
        """Return where each link's mass is [N, J + 1, 3], in the placements' frame."""
        frames, left = link_frames(self._body, poses), placements[:, None, FEET[0]]
        points = mass_points(frames, self._body.centres) - frames[:, self._body.feet[0], None, :, 3]
        points[..., :2] = turned(points[..., :2], left[..., 3])
        return np.asarray(points + left[..., :3] + (0, 0, ANKLE_HEIGHT))
