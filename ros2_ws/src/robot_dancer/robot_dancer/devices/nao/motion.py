"""ALMotion: waking the robot, and replacing one timed move with the next."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.devices.nao.health import MOTORS
from robot_dancer.devices.nao.link import NaoLink, Refused
from robot_dancer.robot import Trajectory
from robot_dancer.robot.nao import JOINTS
from robot_dancer.robot.trajectory import TICK

POSTURE_DEADLINE = 20.0

_COLUMNS = [JOINTS.index(name) for name in MOTORS]
_FIRST_KEY = 0.07
_JITTER = 0.08
_DENSE_KEYS = 40
_SPARSE_STEPS, _SPARSE_ERROR = (30, 20, 14, 10, 7, 5), 0.04  # ticks, and radians
_TASK = "angleInterpolation"
_REGISTRATION = 0.03


def _sparse_keys(poses: Floats, first: int) -> list[int]:
    """Pick keys whose straight lines stay near the poses. Each costs qi 0.2 ms to pass on."""
    keys, last = [first], len(poses) - 1
    while (start := keys[-1]) < last:
        for end in (min(start + step, last) for step in _SPARSE_STEPS):
            line = np.linspace(poses[start], poses[end], end - start + 1)
            if abs(line - poses[start : end + 1]).max() < _SPARSE_ERROR:
                break
        keys.append(end)
    return keys


def _keys(plan: Trajectory, arrival: float, speeds: Floats) -> tuple[Floats, Floats]:
    """Return times from `arrival` and poses: each tick at first, and then fewer.

    ALMotion refuses a move whose first key it cannot reach. If the last move came late, the
    robot is behind the plan, so the first key is the first that it could reach even then.
    """
    times = plan.times - arrival
    times[-1] = max(times[-1], _FIRST_KEY)
    now, soon = plan.at(arrival + np.array([0, TICK]))
    behind = now - (soon - now) * _JITTER / TICK
    usable = (abs(plan.poses - behind) <= speeds * times[:, None]).all(axis=1) & (
        times >= _FIRST_KEY
    )
    first, last = int(usable.argmax()) if usable.any() else len(times) - 1, len(times) - 1
    dense = min(first + _DENSE_KEYS, last)
    keys = [*range(first, dense), *_sparse_keys(plan.poses, dense)]
    return times[keys], plan.poses[keys]


class NaoMotion:
    """Plays trajectories so that lateness cannot build up.

    A second timed move would wait for the first. So, as the NAOqi manual advises, the new one is
    queued and the old one then killed, and the motion carries on at its present velocity.
    """

    def __init__(self, link: NaoLink, speeds: Floats) -> None:
        self._link, self._speeds = link, speeds
        self._move: Any = None
        self._tasks: Any = None
        self._sent_at = 0.0
        self._packing = 0.0  # seconds that qi takes to put a move on the wire

    def stand(self) -> None:
        """Take the robot from its own behaviours, and bring it to StandInit."""
        call = self._link.call
        self.kill()
        with suppress(Refused):  # robots that lack a service cannot be moved by it
            if call("ALAutonomousLife.getState") != "disabled":
                call("ALAutonomousLife.setState", "disabled", deadline=POSTURE_DEADLINE)
        call("ALMotion.wakeUp", deadline=POSTURE_DEADLINE)
        if not call("ALMotion.robotIsWakeUp"):
            raise Refused(
                f"{self._link.name}: will not wake up; check its heat, battery and diagnosis"
            )
        for idling in ("setBreathEnabled", "setIdlePostureEnabled"):
            with suppress(Refused):
                call(f"ALMotion.{idling}", "Body", False)
        if not call("ALRobotPosture.goToPosture", "StandInit", 0.5, deadline=POSTURE_DEADLINE):
            raise Refused(f"{self._link.name}: could not stand; put it on a clear, level floor")

    def rest(self) -> None:
        """Crouch and turn the motors off."""
        self._link.call("ALMotion.rest", deadline=POSTURE_DEADLINE)

    def kill(self) -> None:
        """End our moves where they are."""
        self._move = self._tasks = None
        self._link.call("ALMotion.killTasksUsingResources", MOTORS)

    def tend(self) -> None:
        """Learn the running move's id before it is needed, and raise if the move was refused."""
        if self._move is not None and self._move.isFinished():
            move, self._move = self._move, None
            self._link.result(move, "a move")
        if (
            self._move is not None
            and self._tasks is None
            and time.monotonic() > self._sent_at + _REGISTRATION
        ):
            self._tasks = self._link.start("ALMotion.getTaskList")

    @property
    def moving(self) -> bool:
        """Whether the last move has yet to end."""
        return self._move is not None and not self._move.isFinished()

    def play(self, plan: Callable[[], Trajectory], arrival: Callable[[], float]) -> None:
        """Replace the move. `arrival` gives the time at which a call made now would take effect."""
        while self._move is not None and self._tasks is None:
            time.sleep(0.005)
            self.tend()
        tasks = self._link.result(self._tasks, "getTaskList") if self._tasks is not None else []
        trajectory, started = plan(), time.monotonic()
        times, poses = _keys(trajectory, arrival() + self._packing, self._speeds)
        angles = poses[:, _COLUMNS].T.tolist()
        self._move = self._link.start(
            f"ALMotion.{_TASK}", MOTORS, angles, [times.tolist()] * len(MOTORS), True
        )
        self._tasks, self._sent_at = None, time.monotonic()
        self._packing += 0.2 * (min(self._sent_at - started, TICK) - self._packing)
        for name, number in tasks:
            if _TASK in name:
                self._link.start("ALMotion.killTask", number)
