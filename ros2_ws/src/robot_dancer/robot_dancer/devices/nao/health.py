"""Falls, heat and battery. They are polled, since qi 3 cannot take NAOqi 2.5's events."""

import math
from typing import NamedTuple

from robot_dancer.devices.nao.link import NaoLink
from robot_dancer.robot.nao import JOINTS

MOTORS = [name for name in JOINTS if name != "RHipYawPitch"]

_FALLEN_TILT = 0.7
_DEVICES = "Device/SubDeviceList"
_KEYS = [
    f"{_DEVICES}/InertialSensor/AngleX/Sensor/Value",
    f"{_DEVICES}/InertialSensor/AngleY/Sensor/Value",
    *(f"{_DEVICES}/{name}/Temperature/Sensor/Status" for name in MOTORS),
]


class Health(NamedTuple):
    """Tilt in radians, battery in percent, and the joints that NAOqi has begun to weaken."""

    tilt: float
    battery: float
    hot_joints: list[str]
    awake: bool

    @property
    def fallen(self) -> bool:
        """Whether the torso is nearer lying than standing."""
        return self.tilt > _FALLEN_TILT

    def objection(self, least_battery: float) -> str:
        """Say why the robot must not dance, and what to do; empty if it may."""
        if self.fallen:
            return "has fallen; stand it up"
        if self.hot_joints:
            return f"is too hot at {', '.join(self.hot_joints)}; let it cool"
        if self.battery < least_battery:
            return f"has {self.battery:.0f} % of its battery; charge it"
        return ""


def read_health(link: NaoLink, last: Health | None = None) -> Health:
    """Poll the sensors. Given the `last` health, what changes slowly is taken from it."""
    values = link.call("ALMemory.getListData", _KEYS)
    roll, pitch, *heat = (value or 0 for value in values)  # a missing sensor gives None
    hot = [name for name, status in zip(MOTORS, heat, strict=True) if status >= 1]
    battery = last.battery if last else link.call("ALBattery.getBatteryCharge")
    awake = last.awake if last else bool(link.call("ALMotion.robotIsWakeUp"))
    return Health(math.hypot(roll, pitch), battery, hot, awake)
