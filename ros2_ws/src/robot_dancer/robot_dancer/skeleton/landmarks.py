"""Find the parts of a body by their names, in any exporter's or camera's spelling."""

import re
from functools import lru_cache

import numpy as np

from robot_dancer.arrays import Floats

# Each part's names, best first. A rig that has an upper arm calls its collarbone the shoulder.
_NAMES = {
    "shoulder": ("upperarm", "uparm", "shldr", "humerus", "arm", "shoulder"),
    "elbow": ("elbow", "forearm", "lowerarm", "lowarm", "radius"),
    "wrist": ("wrist", "hand"),
    "hip": ("upperleg", "upleg", "thigh", "femur", "hip"),
    "knee": ("knee", "lowerleg", "lowleg", "shin", "calf", "tibia", "leg"),
    "ankle": ("ankle", "foot"),
}
_UNPAIRED = ("head", "nose")
_SIDES = {"l": "left", "left": "left", "r": "right", "right": "right"}
_KNOWN = {*_UNPAIRED, *(name for names in _NAMES.values() for name in names)}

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
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name[-100:])]


@lru_cache(maxsize=16)
def find_landmarks(joints: tuple[str, ...]) -> tuple[int, ...]:
    """Return the joint that stands for each of LANDMARKS, or -1."""
    names = [_words(joint) for joint in joints]
    if all(names) and len({words[-1] for words in names}) == 1 and names[0][-1].isdigit():
        # OpenNI ends every name with the user's number.
        names = [words[:-1] for words in names]
    found: dict[tuple[str, str], int] = {}
    for index, words in enumerate(names):
        side = next((_SIDES[word] for word in words if word in _SIDES), "")
        rest = [word for word in words if word not in _SIDES]
        endings = ("".join(rest[first:]) for first in range(len(rest)))
        if ending := next((ending for ending in endings if ending in _KNOWN), None):
            found.setdefault((side, ending), index)
    wanted = [(side, names) for side in ("left", "right") for names in _NAMES.values()]
    wanted += [("", (name,)) for name in _UNPAIRED]
    return tuple(
        next((found[side, name] for name in names if (side, name) in found), -1)
        for side, names in wanted
    )


def has_arms(joints: tuple[str, ...]) -> bool:
    """Tell whether both arms are named."""
    found = find_landmarks(joints)
    return min(*found[SHOULDER], *found[ELBOW], *found[WRIST]) >= 0


def landmarks_of(joints: tuple[str, ...], positions: Floats) -> Floats:
    """Pick [..., LANDMARKS, 3] from positions [..., joints, 3]; NaN where a part is unnamed."""
    found = np.array(find_landmarks(joints))
    return np.where(found[:, None] >= 0, positions[..., found, :], np.nan)
