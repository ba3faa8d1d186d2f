"""Find the parts of a body by their names, in any exporter's or camera's spelling."""

import re
import unicodedata
from functools import lru_cache

import numpy as np

from robot_dancer.arrays import Floats

# Each part's names, best first. A rig that has an upper arm calls its collarbone the shoulder.
_NAMES = {
    "shoulder": ("upperarm", "uparm", "armupper", "shldr", "humerus", "bicep", "arm", "shoulder"),
    "elbow": ("elbow", "forearm", "lowerarm", "lowarm", "loarm", "armlower", "radius", "ulna"),
    "wrist": ("wrist", "hand"),
    "hip": ("upperleg", "upleg", "legupper", "thigh", "femur", "hip"),
    "knee": ("knee", "lowerleg", "lowleg", "loleg", "leglower", "shin", "calf", "tibia", "leg"),
    "ankle": ("ankle", "foot"),
}
_TOES = ("toe", "toes", "toebase", "ball", "footindex", "footend", "ankleend", "foot")
_UNPAIRED = ("head", "nose")
_SIDES = {"left": "left", "right": "right", "l": "left", "r": "right", "lf": "left", "rt": "right"}
_KNOWN = {*_UNPAIRED, *_TOES, *(name for names in _NAMES.values() for name in names)}
_FILLERS = ("bend", "jnt", "joint", "bind", "bone", "def")
# MikuMikuDance's, in which the "leg" is the thigh.
_JAPANESE = {
    "左": "left", "右": "right", "手首": "wrist", "足首": "ankle", "つま先": "toe", "腕": "arm",
    "ひじ": "elbow", "肘": "elbow", "ひざ": "knee", "膝": "knee", "足": "thigh", "頭": "head",
}  # fmt: skip

LANDMARKS = (*(f"{side} {part}" for side in ("left", "right") for part in _NAMES), *_UNPAIRED)
SHOULDER, ELBOW, WRIST, HIP, KNEE, ANKLE = (slice(part, 12, 6) for part in range(6))
"""Each picks the left and the right one from LANDMARKS."""
HEAD, NOSE = 12, 13
BONES = (
    (0, 1),
    (1, 2),
    (6, 7),
    (7, 8),
    (3, 4),
    (4, 5),
    (9, 10),
    (10, 11),
    (0, 6),
    (3, 9),
    (0, 3),
    (6, 9),
)


def _words(name: str) -> list[str]:
    """Split a name, without its numbers: a rig may count a limb's parts, and OpenNI its users."""
    text = unicodedata.normalize("NFKC", name[-100:])
    text = re.sub("|".join(_JAPANESE), lambda word: f" {_JAPANESE[word[0]]} ", text)
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_a-zA-Z]+", text)
    return [word.lower() for word in words if word.lower() not in _FILLERS]


def side_and_part(name: str) -> tuple[str, str]:
    """Return "left", "right" or "", and the part of the body that a name ends in, or ""."""
    words = _words(name)
    side = next((_SIDES[word] for word in words if word in _SIDES), "")
    rest = [word for word in words if word not in _SIDES]
    for ending in ("".join(rest[first:]) for first in range(len(rest))):
        if ending in _KNOWN:
            return side, ending
        for mark in () if side else _SIDES:  # run together, as in lhumerus
            for part in {ending.removeprefix(mark), ending.removesuffix(mark)} & _KNOWN:
                return _SIDES[mark], part
    return side, ""


@lru_cache(maxsize=16)
def _parts(joints: tuple[str, ...]) -> dict[tuple[str, str], int]:
    """Return the first joint for each side and part."""
    return {side_and_part(name): index for index, name in reversed(list(enumerate(joints)))}


def _joint(joints: tuple[str, ...], side: str, names: tuple[str, ...]) -> int:
    found = _parts(joints)
    return next((found[side, name] for name in names if (side, name) in found), -1)


@lru_cache(maxsize=16)
def find_landmarks(joints: tuple[str, ...]) -> tuple[int, ...]:
    """Return the joint that stands for each of LANDMARKS, or -1."""
    paired = [
        _joint(joints, side, names) for side in ("left", "right") for names in _NAMES.values()
    ]
    return (*paired, *(_joint(joints, "", (name,)) for name in _UNPAIRED))


def find_toes(joints: tuple[str, ...]) -> list[int]:
    """Return a joint of the left foot and one of the right, as far forward as is named, or -1."""
    return [_joint(joints, side, _TOES) for side in ("left", "right")]


def usual_name(landmark: int) -> str:
    """Return the name that outranks all others for one of LANDMARKS."""
    side, _, part = LANDMARKS[landmark].rpartition(" ")
    return f"{side}_{_NAMES[part][0]}" if side else part


def has_arms(joints: tuple[str, ...]) -> bool:
    """Tell whether both arms are named."""
    found = find_landmarks(joints)
    return min(*found[SHOULDER], *found[ELBOW], *found[WRIST]) >= 0


def landmarks_of(joints: tuple[str, ...], positions: Floats) -> Floats:
    """Pick [..., LANDMARKS, 3] from positions [..., joints, 3]; NaN where a part is unnamed."""
    found = np.array(find_landmarks(joints))
    return np.where(found[:, None] >= 0, positions[..., found, :], np.nan)
