"""Which joints this robot has, and its own limits for them."""

import math

from robot_dancer.devices.nao.link import NaoLink
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming
from robot_dancer.robot import Body

_SPEED_SHARE = 0.98
"""Of the robot's top speeds, what is used: NAOqi rounds to float32, and refuses any excess."""


def read_limits(link: NaoLink) -> dict[str, tuple[float, float, float]]:
    """Return each joint's least and most angle in radians, and its top speed in rad/s."""
    names, rows = (link.call(f"ALMotion.{each}", "Body") for each in ("getBodyNames", "getLimits"))
    try:
        limits = {
            str(name): (float(least), float(most), float(speed))
            for name, (least, most, speed, *_) in zip(names, rows, strict=True)
        }
    except (TypeError, ValueError):
        limits = {}
    if not (limits and all(math.isfinite(sum(row)) for row in limits.values())):
        raise RobotDancerError(f"{link.name}: gives no usable joint limits; restart the robot")
    return limits


def fit_body(link: NaoLink, body: Body) -> Body:
    """Return `body` with only the joints that this robot has, and within its limits too."""
    limits = read_limits(link)
    if foreign := [name for name in limits if name not in body.joints]:
        raise RobotDancerError(
            f"{link.name}: is not a NAO, as it has a joint '{foreign[0][:40]}'; check the address"
        )
    has = {*limits, *(name for name, leader in body.mimics.items() if leader in limits)}
    with blaming(link.name):
        body = body.with_limits(
            {name: (least, most, _SPEED_SHARE * top) for name, (least, most, top) in limits.items()}
        )
    return body.without(*(name for name in body.joints if name not in has))
