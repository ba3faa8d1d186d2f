"""NAO's joints and poses, for tests that spell them out."""

from functools import partial

from robot_dancer.files import read_body
from robot_dancer.robot import posture

_NAO = read_body()
INDEX = {name: column for column, name in enumerate(_NAO.joints)}
IS_LEG, mirrored, stance = _NAO.is_leg, _NAO.mirrored, partial(posture.stance, _NAO)
