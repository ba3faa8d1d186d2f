"""Lift a body's landmarks from the picture into the room, in metres.

The model's own 3D landmarks are centred on the hips, so they show no bounce and no travel. Here
each joint lies on the ray through its pixel, which is never filtered and so never lags. Only how
far along that ray it lies is estimated: from the body's apparent size, and then bone by bone.
"""

import math

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.devices.camera.blazepose import Landmarks
from robot_dancer.skeleton.landmarks import HIP, LANDMARKS, SHOULDER

JOINTS = tuple(name.replace(" ", "_") for name in LANDMARKS)

# BlazePose's landmarks whose mean is each of JOINTS, and then the neck and the pelvis.
_SOURCES = (
    *([number] for number in (11, 13, 15, 23, 25, 27, 12, 14, 16, 24, 26, 28)),
    *([7, 8], [0], [11, 12], [23, 24]),
)
_POINTS = (*JOINTS, "neck", "pelvis")
_FROM_LANDMARKS = np.array([np.bincount(each, minlength=33) / len(each) for each in _SOURCES])
_BONES = (
    *(("pelvis", "neck"), ("neck", "head"), ("head", "nose")),
    *(("right_shoulder", "left_shoulder"), ("right_hip", "left_hip")),
    *(
        (f"{side}_{start}", f"{side}_{end}")
        for side in ("left", "right")
        for limb in (("shoulder", "elbow", "wrist"), ("hip", "knee", "ankle"))
        for start, end in (limb[:2], limb[1:])
    ),
)
_STARTS, _ENDS = np.array([[_POINTS.index(name) for name in bone] for bone in _BONES]).T
_RIGID = np.arange(len(_BONES)) >= 5  # the limbs; a spine bends, and shoulders shrug

_LONGEST_STEP = 0.5  # s between pictures, after which the filters start anew
_USUAL_STEP = 1 / 30  # s
_NEAREST = 0.1  # m from the camera
_DISTANCE_SECONDS = 0.35  # shorter lets the model's 2 % wobble in size pass for a bounce
_DISTANCE_JUMP = 0.06  # the largest share of the distance that one picture may dispute
_DEPTH_NOISE = 0.03  # m: how much the model's depth of a bone trembles
_DEPTH_DRIFT = 0.3  # m/s: how fast a bone's depth may change while its picture stands still
_DEPTH_PER_SHIFT = 1.0  # and how much further, for each metre that it shifts in the picture
_SPIKE = 2.0  # standard deviations, past which a depth is believed only if it comes twice
_LENGTH_SECONDS = 10.0  # of side-on views, over which a bone's length is averaged
_LENGTH_WEIGHT = 4.0  # of a bone's length against the model's depth, both in metres
_SIDE_ON_POWER = 4.0  # of the cosine: a view 30 degrees from side-on counts about half
_LEAST_VISIBILITY = 0.05  # a covered joint above this is still a fair guess
_SURE_HEAT = 0.8  # a plainly seen joint's peak in its heat map
_EDGE = 0.02  # of the picture's size: how far outside it a joint is still placed well


def _depths_from_bones() -> Floats:
    """Return the matrix [points, bones] that adds the bones' depths up, from the pelvis."""
    rows = np.eye(len(_POINTS))
    joints, (neck, pelvis) = rows[: len(JOINTS)], rows[len(JOINTS) :]
    middles = neck - joints[SHOULDER].mean(axis=0), pelvis - joints[HIP].mean(axis=0)
    equations = np.vstack([rows[_ENDS] - rows[_STARTS], *middles, pelvis])
    return np.linalg.inv(equations)[:, : len(_BONES)]


_DEPTHS_FROM_BONES = _depths_from_bones()


def joint_pixels(landmarks: Landmarks) -> Floats:
    """Return where JOINTS are in the picture, as [JOINTS, 2]."""
    return np.asarray(_FROM_LANDMARKS[: len(JOINTS)] @ landmarks.pixels)


class _Distance:
    """An alpha-beta filter on the logarithm of the distance: it does not lag a steady walk."""

    def __init__(self) -> None:
        self._log, self._rate, self._count = 0.0, 0.0, 0

    def update(self, measured: float, step: float) -> float:
        self._count += 1
        gain = 1 - math.exp(-step / _DISTANCE_SECONDS)
        self._log += self._rate * step
        error = math.log(measured) - self._log
        if self._count * gain < 1:  # a plain mean, until there is enough to filter
            self._log += error / self._count
        else:
            error = min(max(error, -_DISTANCE_JUMP), _DISTANCE_JUMP)
            self._log += gain * error
            self._rate += gain**2 / 4 * error / step
        return math.exp(self._log)


class _BoneDepths:
    """How much further away each bone ends than it starts, by a Kalman filter.

    A bone cannot turn without its picture changing. So the filter smooths hard while the bone's
    picture is still and follows at once while it moves, which is when lag would show.
    """

    def __init__(self, across: Floats, depths: Floats) -> None:
        self._across, self._depths = across, depths
        self._variances = np.full(len(depths), _DEPTH_NOISE**2)
        self._doubted = np.zeros(len(depths))

    def update(self, across: Floats, measured: Floats, step: float) -> Floats:
        shifts = np.linalg.norm(across - self._across, axis=1)
        variances = self._variances + (_DEPTH_DRIFT * step) ** 2 + (_DEPTH_PER_SHIFT * shifts) ** 2
        errors = measured - self._depths
        far = np.sign(errors) * (abs(errors) > _SPIKE * np.sqrt(variances + _DEPTH_NOISE**2))
        spikes = (far != 0) & (far != self._doubted)
        gains = np.where(spikes, 0, variances / (variances + _DEPTH_NOISE**2))
        self._across, self._doubted = across, far
        self._depths, self._variances = self._depths + gains * errors, (1 - gains) * variances
        return np.asarray(self._depths)


class _BoneLengths:
    """Learns how long each limb is from its side-on views, and corrects its depth by that."""

    def __init__(self) -> None:
        self._sums, self._weights = np.zeros((2, len(_BONES)))

    def correct(self, across: Floats, depths: Floats, trust: Floats, step: float) -> Floats:
        flat = np.linalg.norm(across, axis=1)
        lengths = np.hypot(flat, depths) + 1e-9
        weights = trust * (flat / lengths) ** _SIDE_ON_POWER * step + 1e-9
        kept = np.exp(-weights / _LENGTH_SECONDS)
        self._sums = kept * self._sums + weights * lengths
        self._weights = kept * self._weights + weights
        # The left limbs and the right ones are equally long.
        learned = lengths.copy()
        sums, totals = (each[_RIGID].reshape(2, -1).sum(0) for each in (self._sums, self._weights))
        learned[_RIGID] = np.tile(sums / totals, 2)
        # Length says much about the depth of a bone that points at the camera, and else little.
        slopes, stiffness = depths / lengths, _LENGTH_WEIGHT * trust
        return np.asarray(
            depths + stiffness * slopes * (learned - lengths) / (1 + stiffness * slopes**2)
        )


class Lifter:
    """Turns one person's landmarks, picture after picture, into joints in the camera's frame."""

    def __init__(self, field_of_view: float) -> None:
        self._half_width = math.tan(math.radians(field_of_view) / 2)
        self._lengths, self._time = _BoneLengths(), -math.inf
        self._distance = _Distance()
        self._depths: _BoneDepths | None = None

    def lift(
        self, landmarks: Landmarks, size: tuple[int, int], time: float
    ) -> tuple[Floats, Floats]:
        """Return the positions [JOINTS, 3] and confidences [JOINTS]; NaN and 0 if unseen.

        The origin is the camera. x is to the picture's right, y up and z toward the viewer.
        """
        step, self._time = time - self._time, time
        if not 0 < step < _LONGEST_STEP:
            step, self._distance, self._depths = _USUAL_STEP, _Distance(), None
        pixels, world, visibility, heat = (_FROM_LANDMARKS @ each for each in landmarks[:4])
        inside = (abs(pixels / size - 0.5) < 0.5 + _EDGE).all(axis=1)
        confidences = visibility * np.minimum(heat / _SURE_HEAT, 1) * inside
        weights = confidences + 1e-6
        weights /= weights.sum()

        # The model saw the body as if the camera looked straight at it.
        rays = np.column_stack([
            (pixels - np.divide(size, 2)) * 2 * self._half_width / max(size), np.ones(len(pixels))
        ])  # fmt: skip
        sight = weights @ rays / np.linalg.norm(weights @ rays)
        rays /= (rays @ sight)[:, None]
        offsets, shape = rays - sight, world - weights @ world
        spread = weights @ (offsets**2).sum(axis=1)
        distance = math.sqrt(weights @ (shape[:, :2] ** 2).sum(axis=1) / spread)
        distance = self._distance.update(distance, step)

        def along_rays(depths: Floats, directions: Floats) -> Floats:
            ranges = np.maximum(distance + depths - weights @ depths, _NEAREST)
            return np.asarray(directions * ranges[:, None])

        beside, measured = along_rays(shape[:, 2], offsets), shape[_ENDS, 2] - shape[_STARTS, 2]
        across, trust = beside[_ENDS] - beside[_STARTS], confidences[_ENDS] * confidences[_STARTS]
        measured = self._lengths.correct(across, measured, trust, step)
        flat = (offsets[_ENDS] - offsets[_STARTS]) * distance
        self._depths = self._depths or _BoneDepths(flat, measured)
        depths = _DEPTHS_FROM_BONES @ self._depths.update(flat, measured, step)
        positions = along_rays(depths, rays) * (1, -1, -1)
        unseen = ~inside | (visibility < _LEAST_VISIBILITY)
        positions[unseen], confidences[unseen] = np.nan, 0
        return positions[: len(JOINTS)], confidences[: len(JOINTS)]
