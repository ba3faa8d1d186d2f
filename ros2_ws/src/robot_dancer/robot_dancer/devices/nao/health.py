"""Falls, heat, battery and motors. They are polled, since qi 3 cannot take NAOqi 2.5's events."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from robot_dancer.arrays import Floats
from robot_dancer.devices.nao.link import DEADLINE, LinkLost, NaoLink
from robot_dancer.errors import RobotDancerError
from robot_dancer.robot import Body

_POLL_PERIOD = 0.05
"""Seconds from one poll to the next, if the first has been answered: two of ALMotion's cycles."""
_FALLEN_TILT = 0.7
"""Radians from upright: beyond any bow, and nearly halfway to the floor."""
_WORLD_FRAME = 1
_DEVICES = "Device/SubDeviceList"
_TILT_KEYS = [f"{_DEVICES}/InertialSensor/Angle{axis}/Sensor/Value" for axis in "XY"]
_CONTACT_KEY = "footContactChanged"
_OPTIONAL = ("ALMotion.getPosition", "ALAutonomousLife.getState")


class Health(NamedTuple):
    """What one poll found.

    Attributes:
        tilt: The torso's angle from upright, in radians.
        battery: The charge, in percent.
        hot_joints: The joints that NAOqi has begun to weaken.
        awake: Whether the motors are on.
        lifted: Whether neither foot touches the floor.
        autonomous: Whether autonomous life is on, and so moves the robot too.
    """

    tilt: float
    battery: float
    hot_joints: list[str]
    awake: bool
    lifted: bool = False
    autonomous: bool = False

    @property
    def fallen(self) -> bool:
        """Whether the torso is nearer lying than standing."""
        return self.tilt > _FALLEN_TILT

    @property
    def upright(self) -> bool:
        """Whether the robot is on its feet."""
        return not (self.fallen or self.lifted)

    def objection(self, least_battery: float) -> str:
        """Say why the robot must not dance, and what to do; empty if it may."""
        if self.fallen:
            return "has fallen; stand it up"
        if self.lifted:
            return "has no foot on the floor; put it on its feet"
        if self.hot_joints:
            return f"is too hot at {', '.join(self.hot_joints)}; let it cool"
        if self.battery < least_battery:
            return f"has {self.battery:.0f} % of its battery; charge it"
        return ""


class HealthMonitor:
    """Polls a robot without ever waiting for it, but for the first poll, which must succeed.

    NAOqi 2.8 refreshes ALMemory only twice a second, so whatever ALMotion knows is asked of
    ALMotion. The tilt is the greater of the two that they give.

    Attributes:
        health: What the last good poll found.
        sensed: When that poll's angles came, and the angles [J]. An absent joint stands.
        asked_at: When that poll was sent, so that nothing from ALMotion in it is older.
        failure: Why the last poll was no good, and the robot's state unknown; empty if it was good.
    """

    health: Health
    sensed: tuple[float, Floats]
    _angles_at: float
    _overdue: float

    def __init__(
        self, link: NaoLink, body: Body, clock: Callable[[], float], *, foot_sensors: bool = True
    ) -> None:
        self._link, self._body, self._clock = link, body, clock
        self._foot_sensors = foot_sensors and body.is_present[body.is_leg].any()
        self._joints = [name for name in body.joints if name not in body.absent]
        heat_keys = [f"{_DEVICES}/{name}/Temperature/Sensor/Status" for name in body.motors]
        questions = {
            "ALMotion.getAngles": (self._joints, True),
            "ALMotion.robotIsWakeUp": (),
            "ALMotion.getPosition": ("Torso", _WORLD_FRAME, True),
            "ALMemory.getListData": ([_CONTACT_KEY, *_TILT_KEYS, *heat_keys],),
            "ALBattery.getBatteryCharge": (),
            "ALAutonomousLife.getState": (),
        }
        self._questions = {
            method: arguments
            for method, arguments in questions.items()
            if method not in _OPTIONAL or link.offers(method)
        }
        self.failure = ""
        self._ask()
        self._read()

    def poll(self) -> None:
        """Take in the answers that have come, and ask again when it is time.

        Raises:
            LinkLost: If the link has closed, or an answer is overdue.
        """
        now = self._clock()
        try:
            if self._answers and self._answers["ALMotion.getAngles"].isFinished():
                self._angles_at = self._angles_at or now
            waiting = [method for method, each in self._answers.items() if not each.isFinished()]
            if waiting and now > self._overdue:
                raise self._link.silence(waiting[0])
            if self._answers and not waiting:
                self._read()
                self.failure = ""
            if not self._answers and now >= self._sent_at + _POLL_PERIOD:
                self._ask()
        except LinkLost:
            raise
        except Exception as error:  # whatever it is, the robot is now unwatched
            self.failure = f"cannot be watched: {str(error).removeprefix(f'{self._link.name}: ')}"

    def _ask(self) -> None:
        self._sent_at, self._angles_at = self._clock(), 0.0
        self._answers: dict[str, Any] = {
            method: self._link.start(method, *arguments)
            for method, arguments in self._questions.items()
        }
        self._overdue = self._clock() + DEADLINE

    def _read(self) -> None:
        futures, self._answers = self._answers, {}
        answers = {
            method.split(".")[1]: self._link.result(future, method)
            for method, future in futures.items()
        }
        motors, memory = self._body.motors, answers["getListData"]
        contact, *sensors = memory if isinstance(memory, list) and memory else [None]
        roll, pitch, *heat = self._numbers("tilt and heat", sensors, 2 + len(motors))
        torso = self._numbers("the torso's pose", answers.get("getPosition", [0] * 6), 6)
        (battery,) = self._numbers("its charge", [answers["getBatteryCharge"]], 1)
        (awake,) = self._numbers("whether it is awake", [answers["robotIsWakeUp"]], 1)
        pose = self._body.stand.copy()
        pose[self._body.is_present] = self._numbers(
            "its angles", answers["getAngles"], len(self._joints)
        )
        self.health = Health(
            tilt=max(math.hypot(roll, pitch), math.hypot(*torso[3:5])),
            battery=battery,
            hot_joints=[name for name, status in zip(motors, heat, strict=True) if status >= 1],
            awake=bool(awake),
            lifted=bool(self._foot_sensors and contact is False),
            autonomous=answers.get("getState", "disabled") != "disabled",
        )
        self.sensed, self.asked_at = (self._angles_at or self._clock(), pose), self._sent_at

    def _numbers(self, what: str, values: Any, count: int) -> list[float]:
        if isinstance(values, list) and len(values) == count:
            odd = [
                each
                for each in values
                if not (isinstance(each, int | float) and math.isfinite(each))
            ]
            if not odd:
                return values
            values = odd[0]
        raise RobotDancerError(
            f"{self._link.name}: gave {values!r:.40} for {what}; restart the robot"
        )
