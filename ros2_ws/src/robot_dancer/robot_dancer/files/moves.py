"""Move files. docs/moves.md describes the format."""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.dance.move import Move, Repertoire
from robot_dancer.dance.retarget import GAZE, LEFT, RIGHT, STANCE
from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.files.access import blaming
from robot_dancer.files.resources import resource
from robot_dancer.files.urdf import read_body
from robot_dancer.files.yaml_file import read_yaml
from robot_dancer.harmony import Harmony
from robot_dancer.robot.body import Body
from robot_dancer.robot.posture import counterweight, stance
from robot_dancer.safety.gate import SafetyGate

FORMAT = 1
MAX_KEYS = 64
ROLES = ("nod", "bow")

_STANCE = ("crouch", "sway", "lean", "tilt")
_KEY_FIELDS = ("arms", "left", "right", "head", "hands", *_STANCE, "mirror")
_ARM = ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll", "WristYaw")


def _mapping(value: object, fields: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise RobotDancerError(f"expected `name: value` pairs such as '{fields[0]}'")
    for name in value.keys() - fields:
        raise RobotDancerError(f"'{name}' is unknown; {nearest_name(name, fields)}")
    return value


def _numbers(name: str, value: object, counts: tuple[int, ...] = (1,)) -> list[float]:
    values: list[Any] = value if isinstance(value, list) else [value]
    if len(values) not in counts or not all(
        type(number) in (int, float) and abs(number) <= 360 for number in values
    ):
        raise RobotDancerError(
            f"{name} takes {' or '.join(map(str, counts))} number(s), in degrees"
        )
    return [float(number) for number in values]


def _angle(name: str, value: object) -> float:
    return math.radians(_numbers(name, value)[0])


def _key(body: Body, fields: dict[str, Any], earlier: list[Floats]) -> Floats:
    if "mirror" in fields:
        if len(fields) > 1 or fields["mirror"] not in range(1, len(earlier) + 1):
            raise RobotDancerError("mirror stands alone, and names an earlier beat")
        return body.mirrored(earlier[int(fields["mirror"]) - 1])
    pose = stance(body, *(_angle(name, fields.get(name, 0)) for name in _STANCE))
    for side, signs in (
        ("left", (1, 1, 1, -1, 1)),
        ("right", (1, -1, -1, 1, -1)),
    ):
        if (name := side if side in fields else "arms") in fields:
            angles = [*_numbers(name, fields[name], (4, 5)), 0][:5]
            pose[body.columns(*(side[0].upper() + joint for joint in _ARM))] = (
                np.radians(angles) * signs
            )
    pose[:2] = np.radians(_numbers("head", fields.get("head", [0, 0]), (2,)))
    if "hands" in fields:
        pose[body.columns("LHand", "RHand")] = _numbers("hands", fields["hands"], (1, 2))
    for joint in fields.keys() & body.joints:
        opening = joint.endswith("Hand")
        pose[body.index(joint)] = (
            _numbers(joint, fields[joint])[0] if opening else _angle(joint, fields[joint])
        )
    legs_written = any(body.is_leg[body.index(joint)] for joint in fields.keys() & body.joints)
    return pose if legs_written else pose + counterweight(body, pose)


def _move(body: Body, name: str, fields: dict[str, Any], gate: SafetyGate) -> Move:
    if not isinstance(fields.get("keys"), list) or not 2 <= len(fields["keys"]) <= MAX_KEYS:
        raise RobotDancerError(f"keys must list 2 to {MAX_KEYS} poses, one for each beat")
    keys: list[Floats] = []
    for beat, key in enumerate(fields["keys"], 1):
        with blaming(f"beat {beat}"):
            keys.append(_key(body, _mapping(key, _KEY_FIELDS + body.joints), keys))
            if fault := gate.fault(keys[-1]):
                raise RobotDancerError(f"{fault}; make the pose smaller")
    bounce = stance(body, crouch=-_angle("bounce", fields.get("bounce", 0))) - body.stand
    if not isinstance(fields.get("turns", False), bool):
        raise RobotDancerError("turns must be true or false")
    return Move(name, np.array(keys), bounce, fields.get("turns", False))


def _use(fields: dict[str, Any]) -> str:
    if "role" in fields:
        if "chord" in fields or fields["role"] not in ROLES:
            raise RobotDancerError(
                f"a role is {' or '.join(ROLES)}, and takes the place of a chord"
            )
        return str(fields["role"])
    if not isinstance(fields.get("chord"), str):
        raise RobotDancerError("needs a chord, such as `chord: C:maj`")
    return Harmony.from_label(fields["chord"]).label


def moves_in(path: Path | None) -> dict[str, Move]:
    """Return one file's moves by chord label or role; without a path, those that ship."""
    path = path or resource("config/moves.yaml")
    body = read_body()
    gate, moves = SafetyGate(body), {}
    with blaming(path):
        content = _mapping(read_yaml(path), ("format", "moves"))
        if content.get("format") != FORMAT or not isinstance(content.get("moves"), dict):
            raise RobotDancerError(f"needs `format: {FORMAT}` and `moves:`; see docs/moves.md")
        for name, entry in content["moves"].items():
            with blaming(f"move '{name}'"):
                fields = _mapping(entry, ("chord", "role", "keys", "bounce", "turns"))
                if (use := _use(fields)) in moves:
                    raise RobotDancerError(f"{use} has a move already; give each chord one")
                moves[use] = _move(body, str(name), fields, gate)
    return moves


@cache
def _shipped() -> dict[str, Move]:
    return moves_in(None)


def read_moves(path: Path | None = None) -> Repertoire:
    """Read a move file, whose moves replace the shipped ones for their chords and roles."""
    moves = _shipped() | (moves_in(path) if path else {})
    nod, bow = (moves.pop(role) for role in ROLES)
    return Repertoire(moves, nod, bow)


def format_move(name: str, harmony: Harmony, figures: Floats) -> str:
    """Return a move file that holds one move, with a key for each figure."""
    lines = [f"format: {FORMAT}", "moves:", f"  {json.dumps(name, ensure_ascii=False)}:"]
    lines += [f"    chord: {harmony.label}", "    keys:"]
    for degrees in np.degrees(figures).round().astype(int).tolist():
        fields = {"left": degrees[LEFT], "right": degrees[RIGHT], "head": degrees[GAZE]}
        fields |= zip(_STANCE, degrees[STANCE], strict=True)
        lines.append("      - {" + ", ".join(f"{k}: {v}" for k, v in fields.items()) + "}")
    return "\n".join(lines) + "\n"
