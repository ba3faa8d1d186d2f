"""How often a take is put right after it was mirrored, turned or stripped of its names."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files import read_skeleton
from robot_dancer.settings import SkeletonFileSettings
from robot_dancer.skeleton import Take
from robot_dancer.skeleton.landmarks import HEAD, has_arms, landmarks_of
from robot_dancer.skeleton.orientation import put_right

_AS_SAVED = SkeletonFileSettings(up_axis="+y", unmirror="never")
_CHANGES = {
    "unchanged": np.eye(3),
    "mirrored": np.diag([-1, 1, 1]),
    "z up": np.array([(1, 0, 0), (0, 0, 1), (0, -1, 0)]),
    "no names": np.eye(3),
}


def _limbs(take: Take) -> Floats:
    return landmarks_of(take.joints, take.positions)[:, :HEAD]


def main() -> None:
    """Print, for each change, how many takes come out right, and how many wrong with no word."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("takes", nargs="+", type=Path, help="npz files with y up and known names")
    outcomes = {change: Counter[str]() for change in _CHANGES}
    for path in parser.parse_args().takes:
        true = read_skeleton(path, _AS_SAVED)
        for change, axes in _CHANGES.items():
            numbers = tuple(map(str, range(len(true.joints))))
            joints = numbers if change == "no names" else true.joints
            changed = Take(true.times, true.positions @ axes, joints)
            found, doubts = put_right(changed, None, SkeletonFileSettings())
            right = np.allclose(_limbs(found), _limbs(true), equal_nan=True)
            said = doubts or not has_arms(found.joints)
            outcomes[change]["right" if right else "wrong, and said" if said else "wrong"] += 1
    for change, counts in outcomes.items():
        print(change, dict(counts), sep="\t")


if __name__ == "__main__":
    main()
