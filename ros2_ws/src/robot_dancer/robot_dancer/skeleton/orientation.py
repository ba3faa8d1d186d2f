"""Work out from a recorded body which way is up, which is its front, and which its left."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.settings import SkeletonFileSettings
from robot_dancer.skeleton import landmarks
from robot_dancer.skeleton.landmarks import ANKLE, ELBOW, HEAD, HIP, KNEE, NOSE, SHOULDER, WRIST
from robot_dancer.skeleton.shape import Limbs, Rig, find_limbs
from robot_dancer.skeleton.take import Take

_FRAMES_JUDGED = 300
_FARTHEST = 1e6
_AXES = ("+x", "+y", "+z", "-x", "-y", "-z")
_DIRECTIONS = np.vstack([np.eye(3), -np.eye(3)])
# Turns that stand up a body whose up axis is each of those.
_QUARTER_TURNS = np.array(
    [[(0, 1, 0), (-1, 0, 0), (0, 0, 1)], np.eye(3), [(1, 0, 0), (0, 0, -1), (0, 1, 0)]]
)
_TURNS = np.vstack([_QUARTER_TURNS, _QUARTER_TURNS * (1, -1, -1)])

# Votes for an up axis. The rest pose outweighs the posture, since a dancer may lie down or stand
# on their hands, but not the posture and the floor together, since an exporter may turn the root.
_REST_VOTES, _FLOOR_VOTES, _LEVEL_VOTES, _POSTURE_VOTES, _START_VOTES = 2.5, 1.5, 1.0, 1.0, 0.5
_CUSTOM_VOTES = np.array([0, 0.3, 0.1, -0.3, -0.3, -0.3])
_TRUST_IN_NPZ = 0.8
"""What an npz's word that y is up counts, as a share of a rest pose."""
_CLEAR_LEAD = 0.75
"""Votes by which an axis must win for nothing to be said."""
_UPRIGHT = np.cos(np.radians(35))
_FLOOR_BAND = (-0.04, 0.1)
"""Body spans from zero, within which the lowest joint is on the floor."""
_LEVEL_BAND = 0.03
"""Body spans by which the lowest joint may rise and fall, on a floor of any height."""
_WIDTH_DISCOUNT = (0.6, 1, 0.77)
"""For x, y and z. Arms and strides are wide, but seldom this much wider than a body is tall."""

_CLEAR_FRONT = 0.1
"""The mean sine of an angle, about 6 degrees, from which toes, knees or a nose show the front."""
_LOCKED_KNEE = 0.3
"""The sine of the angle, 17 degrees, by which a straight knee may seem to bend either way."""
_ENOUGH_BENDS = 0.1
"""The share of frames with a bent knee, from which the knees have their full say."""
_BACKWARD_ARMS = -0.3
"""A mean sine, below which the arms alone are taken to show a mirror."""


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-9))


def _mean(values: Floats) -> float:
    """Average what was seen; 0 if nothing was."""
    return float(np.nansum(values) / max(1, np.isfinite(values).sum()))


def _judged(positions: Floats) -> Floats:
    """Return frames from all over a take, with NaN for what is unseen or absurd."""
    sample = positions[:: 1 + len(positions) // _FRAMES_JUDGED]
    return np.where((abs(sample) < _FARTHEST).all(axis=2, keepdims=True), sample, np.nan)


def _extremes(positions: Floats) -> tuple[Floats, Floats]:
    """Return the body's least and greatest coordinates [frames, 3], where it is seen."""
    body = positions[:, min(1, positions.shape[1] - 1) :]  # a root may be a marker far from it
    body = body[np.isfinite(body).any(axis=(1, 2))]
    return np.fmin.reduce(body, axis=1), np.fmax.reduce(body, axis=1)


def body_span(positions: Floats) -> float:
    """Return a body's usual length, however it lies, from positions [frames, joints, 3]."""
    least, greatest = _extremes(positions[:: 1 + len(positions) // _FRAMES_JUDGED])
    return float(np.median((greatest - least).max(axis=1))) if len(least) else 0.0


def _uprightness(joints: tuple[str, ...], positions: Floats) -> Floats:
    """Return [frames, 6]: whether the body stands along each of _AXES."""
    points = landmarks.landmarks_of(joints, positions)
    trunk = _unit((points[:, SHOULDER] - points[:, HIP]).mean(axis=1)) @ _DIRECTIONS.T
    if (seen := np.isfinite(trunk).all(axis=1)).any():
        # A rig whose bones all rest along one axis has a leg the wrong way, and stands along none.
        legs = (points[:, HIP] - points[:, ANKLE]) @ _DIRECTIONS.T
        return np.asarray(((trunk > _UPRIGHT) & ~(legs < 0).any(axis=1))[seen])
    least, greatest = _extremes(positions)
    return np.asarray(np.eye(6)[((greatest - least) * _WIDTH_DISCOUNT).argmax(axis=1)])


def _votes_for_up(joints: tuple[str, ...], positions: Floats, rig: Rig | None) -> Floats:
    """Score each of _AXES. A file without a rig is an npz, whose format says that y is up."""
    rest = _uprightness(joints, rig.rest[None])[0] if rig else _TRUST_IN_NPZ * np.eye(6)[1]
    votes, span = _CUSTOM_VOTES + _REST_VOTES * rest, body_span(positions)
    if not span > 0:
        return np.asarray(_CUSTOM_VOTES + _REST_VOTES * np.eye(6)[1])
    upright, (least, greatest) = _uprightness(joints, positions), _extremes(positions)
    lowest, middle = np.hstack([least, -greatest]) / span, np.nan_to_num(positions).mean(axis=1)
    above_zero = np.median(middle, axis=0) @ _DIRECTIONS.T > -_FLOOR_BAND[0] * span
    on_floor = (lowest > _FLOOR_BAND[0]) & (lowest < _FLOOR_BAND[1]) & above_zero
    level = abs(lowest - np.median(lowest, axis=0)) < _LEVEL_BAND
    votes += _FLOOR_VOTES * on_floor.mean(axis=0) + _LEVEL_VOTES * level.mean(axis=0)
    return np.asarray(
        votes + _POSTURE_VOTES * upright.mean(axis=0) ** 0.5 + _START_VOTES * upright[0]
    )


def _front_cues(joints: tuple[str, ...], positions: Floats) -> tuple[list[float], float]:
    """Return how far toes, knees and nose agree with the named sides, and how far the arms do.

    Each is from -1, in a mirror, to 1. Only the arms can also be bent the other way.
    """
    points = landmarks.landmarks_of(joints, positions)
    shoulders, hips = points[:, SHOULDER], points[:, HIP]
    spine = _unit(shoulders.mean(axis=1) - hips.mean(axis=1))
    spine = np.where(np.isnan(spine), (0, 1, 0), spine)[:, None]
    chest_left, hips_left = (_unit(pair[:, :1] - pair[:, 1:]) for pair in (shoulders, hips))

    def bone(start: slice, end: slice) -> Floats:
        return _unit(points[:, end] - points[:, start])

    def along(vectors: Floats, direction: Floats) -> float:
        return _mean((vectors * direction).sum(axis=-1))

    toes = np.array(landmarks.find_toes(joints))
    feet = np.where(toes[:, None] >= 0, _unit(positions[:, toes] - points[:, ANKLE]), np.nan)
    shins, forward = bone(KNEE, ANKLE), np.cross(chest_left, spine)
    knees = (np.cross(bone(HIP, KNEE), shins) * hips_left).sum(axis=-1)
    bent = knees[abs(knees) > _LOCKED_KNEE]
    sure = [
        along(np.cross(feet, shins), hips_left),
        float(bent.sum()) / max(len(bent), _ENOUGH_BENDS * knees.size),
        along(_unit(points[:, [NOSE]] - points[:, [HEAD]]), forward),
    ]
    elbows = along(np.cross(bone(ELBOW, WRIST), bone(SHOULDER, ELBOW)), chest_left)
    return sure, (elbows + along(bone(SHOULDER, WRIST), forward)) / 2


def _is_mirrored(joints: tuple[str, ...], positions: Floats) -> tuple[bool, str]:
    """Return whether the named sides are as in a mirror, and what to say if that is in doubt."""
    cues, arms = _front_cues(joints, positions)
    if abs(sum(cues)) > _CLEAR_FRONT:
        mirrored, clear = sum(cues) < 0, min(cues) > -_CLEAR_FRONT or max(cues) < _CLEAR_FRONT
    else:
        mirrored, clear = arms < _BACKWARD_ARMS, arms > _CLEAR_FRONT / 2
    guess, other = ("mirrored", "never") if mirrored else ("not mirrored", "always")
    doubt = (
        f"no toes, knees or nose show its front clearly, and it is taken as {guess}; "
        f"if the robot reaches behind itself, set skeleton_file.unmirror={other}"
    )
    return mirrored, "" if clear else doubt


def _renamed(joints: tuple[str, ...], limbs: Limbs, left: int) -> tuple[str, ...]:
    """Give the usual names to the pairs of limbs that lack them; `left` is 0 or 1."""
    names, found = list(joints), landmarks.find_landmarks(joints)
    for pair, parts in ((limbs.arms, (SHOULDER, ELBOW, WRIST)), (limbs.legs, (HIP, KNEE, ANKLE))):
        if min(min(found[part]) for part in parts) >= 0:
            continue
        for side, limb in enumerate((pair[left], pair[1 - left])):
            if pair is limbs.legs:
                names[limb[-1]] = ("left_toe", "right_toe")[side]
            for joint, part in zip(limb, parts, strict=False):
                names[joint] = landmarks.usual_name(part.start + side * part.step)
    if found[HEAD] < 0 <= limbs.head:
        names[limbs.head] = landmarks.usual_name(HEAD)
    return tuple(names)


def _named_by_shape(joints: tuple[str, ...], positions: Floats, rig: Rig | None) -> tuple[str, ...]:
    """Name the limbs. Their sides come from any names that have one, and else from the front."""
    whole = positions[np.isfinite(positions).all(axis=(1, 2))]
    limbs = find_limbs(whole, rig.parents if rig else None) if len(whole) else None
    if limbs is None:
        return joints
    sides = [
        [landmarks.side_and_part(joints[joint])[0] for joint in arm + leg]
        for arm, leg in zip(limbs.arms, limbs.legs, strict=True)
    ]
    lead = sides[0].count("left") + sides[1].count("right")
    lead -= sides[0].count("right") + sides[1].count("left")
    if not lead:
        cues, arms = _front_cues(_renamed(joints, limbs, 0), positions)
        lead = 1 if (sum(cues) if abs(sum(cues)) > _CLEAR_FRONT else arms) >= 0 else -1
    return _renamed(joints, limbs, int(lead < 0))


def _up_axis(joints: tuple[str, ...], positions: Floats, rig: Rig | None) -> tuple[str, str]:
    """Return the axis that points up, and what to say if that is in doubt."""
    votes = _votes_for_up(joints, positions, rig)
    rival, best = np.argsort(votes)[-2:]
    up, other, clear = _AXES[best], _AXES[rival], votes[best] - votes[rival] >= _CLEAR_LEAD
    human = landmarks.has_arms(joints)
    if not rig and up != "+y":  # against what the npz format says
        up, other, clear = (up, "+y", False) if clear and human else ("+y", up, False)
    doubt = (
        f"{up} is taken to be up, though {other} may be; if so, set skeleton_file.up_axis={other}"
    )
    return up, "" if clear or not human else doubt


def put_right(
    take: Take, rig: Rig | None, settings: SkeletonFileSettings
) -> tuple[Take, list[str]]:
    """Name a take's limbs, stand it on the y axis and undo any mirror; list what is in doubt."""
    joints, sample = take.joints, _judged(take.positions)
    if min(landmarks.find_landmarks(joints)[:HEAD]) < 0:
        joints = _named_by_shape(joints, sample, rig)
    up, up_doubt = settings.up_axis, ""
    if up == "auto":
        up, up_doubt = _up_axis(joints, sample, rig)
    turn, positions = _TURNS[_AXES.index(up)], take.positions
    mirrored, mirror_doubt = settings.unmirror == "always", ""
    if settings.unmirror == "auto" and landmarks.has_arms(joints):
        mirrored, mirror_doubt = _is_mirrored(joints, sample @ turn)
    if mirrored or up != "+y":
        with np.errstate(invalid="ignore"):  # an unseen joint may be infinite
            positions = positions @ (turn * (-1 if mirrored else 1, 1, 1))
    return Take(take.times, positions, joints), list(filter(None, (up_doubt, mirror_doubt)))
