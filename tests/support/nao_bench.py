"""The NAO's supervisor and the model of NAOqi in one thread, on a made-up clock.

Minutes of faults take a moment, and the same every time. Only qi's session is replaced.
"""

import functools
from types import SimpleNamespace

import numpy as np

from robot_dancer import RobotDancerError
from robot_dancer.devices.nao.link import NaoLink
from robot_dancer.devices.nao.states import State
from robot_dancer.devices.nao.supervisor import Supervisor
from robot_dancer.robot import Trajectory
from robot_dancer.settings import NaoSettings
from tests.support.naoqi import NAO, SERVICES, Naoqi, Reply

STEP = 0.01
MOVING = {"wakeUp", "goToPosture", "angleInterpolation", "rest"}


class _Future:
    def __init__(self, session, reply):
        self._session, self._reply = session, reply

    def isFinished(self):  # noqa: N802
        return not self._session.connected or (self._reply.done.is_set() and not self._session.mute)

    def hasError(self):  # noqa: N802
        return bool(self.error())

    def error(self):
        return self._reply.failure if self._session.connected else "disconnected"

    def value(self):
        return self._reply.result

    def wait(self, milliseconds):
        robot = self._session.robot
        overdue = robot.now + milliseconds / 1000
        while not self.isFinished() and robot.now < overdue:
            robot.advance(robot.now + STEP)


class _Session:
    """What the driver uses of `qi.Session`. A mute one is connected, but carries nothing."""

    def __init__(self, robot, lacking):
        self.robot, self.lacking, self.connected, self.mute = robot, lacking, True, False

    def isConnected(self):  # noqa: N802
        return self.connected

    def service(self, name, _async):
        methods = set(SERVICES[name].split()) - self.lacking
        proxy = SimpleNamespace(**{each: functools.partial(self._call, each) for each in methods})
        return self._answered(proxy, "no such service" * (name in self.lacking))

    def close(self, _async):
        self.connected = False
        return self._answered(None)

    def _call(self, method, *arguments, _async):
        carried = self.connected and not self.mute
        return _Future(self, self.robot.call(method, *arguments) if carried else Reply())

    def _answered(self, result, failure=""):
        reply = Reply()
        reply.give(result, failure)
        return _Future(self, reply)


class Bench:
    """A robot, and once `start` is called, its `driver`.

    Attributes:
        reachable: Whether a new connection succeeds.
        lacking: The services and methods that this NAOqi does not have.
    """

    def __init__(self, lag=0.0, body_type="H25"):
        self.robot, self.reachable, self.lacking = Naoqi(1.0, lag, body_type), True, set()

    def start(self, **settings):
        settings = NaoSettings(**{"latency": self.robot.lag} | settings)
        self.driver = Supervisor(self._connect, NAO, settings, lambda: self.robot.now)
        return self

    def _connect(self):
        if not self.reachable:
            raise RobotDancerError("cannot connect")
        self.session = _Session(self.robot, self.lacking)
        return NaoLink("bench", session=self.session)

    def step(self):
        wait = self.driver.motion.due_at - self.robot.now
        self.robot.advance(self.robot.now + (min(wait + 1e-9, STEP) if wait > 0 else STEP))
        self.driver.step()

    def run(self, seconds):
        end = self.robot.now + seconds
        while self.robot.now < end:
            self.step()

    def until(self, condition, seconds=90):
        """Run until a state is reached or a function is true, and return how long that took."""
        start = self.robot.now
        while not (condition() if callable(condition) else self.driver.state is condition):
            assert self.robot.now < start + seconds, (self.driver.state, self.driver.trouble)
            self.step()
        return self.robot.now - start

    def turn_head(self, angle=1.0, seconds=5):
        """Turn the head in a second, and hold it there."""
        turned = NAO.stand + NAO.vector(HeadYaw=angle)
        times = self.robot.now + np.array([0.2, 1.2, seconds])
        self.driver.follow(Trajectory(times, np.array([NAO.stand, turned, turned])))

    def dance(self):
        """Get the robot into mid-pose."""
        self.until(State.DANCING)
        self.turn_head()
        self.until(lambda: self.robot.pose[0] > 0.5)
        return self

    def close(self):
        self.driver.close()
        return self.until(State.CLOSED)

    def commands(self, since=0.0):
        """Return the names of the commands that have reached the robot, but for its eyes."""
        return [name for time, name, _ in self.robot.calls if time >= since and name != "fadeRGB"]

    def is_standing(self):
        return self.robot.awake and abs(self.robot.pose - NAO.stand).max() < 1e-3


def keep_sending(bench, seconds):
    for _ in range(int(seconds / 0.5)):
        bench.turn_head()
        bench.run(0.5)
