"""A real NAO."""

import itertools
import queue
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.devices.nao.eyes import Eyes
from robot_dancer.devices.nao.health import Health, read_health
from robot_dancer.devices.nao.link import NaoLink, Refused
from robot_dancer.devices.nao.motion import POSTURE_DEADLINE, NaoMotion
from robot_dancer.errors import RobotDancerError
from robot_dancer.harmony import Harmony
from robot_dancer.robot import Body, Trajectory
from robot_dancer.robot.nao import JOINTS
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.settings import NaoSettings

_TEND_PERIOD = 0.01
_POLL_PERIOD = 0.05
_SLOW_POLL = 5
_RETRY_PERIOD = 0.5
_STALE = 1.0
# With no news for this long the robot may be frozen, and what is sent would reach it late.
_OUT_OF_TOUCH = 0.6


class Nao:
    """Stands the robot up and plays trajectories on it, stopping for falls, heat and battery.

    One thread sends every command, and another polls. No method but `close` blocks.

    Attributes:
        trouble: Why the robot is not dancing; empty while it may.
        health: The last poll.
        joints: The time and the angles [26] of the last poll.
        latency: Seconds by which moves are sent early. Change it only gradually.
    """

    def __init__(
        self, body: Body, settings: NaoSettings, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._settings, self._clock, self._speeds = settings, clock, body.speeds
        self.latency = settings.latency
        self._eyes = Eyes()
        self._inbox: queue.SimpleQueue[tuple[float, Trajectory]] = queue.SimpleQueue()
        self._closing = threading.Event()
        self._halt = self.trouble = ""
        self._dancing = False
        self._times_stood = 0
        self.joints: tuple[float, Floats] | None = None
        link = self._connect()
        try:
            if objection := self.health.objection(settings.least_battery):
                raise RobotDancerError(f"{link.name}: {objection}")
            self._lookahead = Lookahead(body)
            self._lookahead.plan(0.0)  # loads its kernels while the robot is still at rest
            self.follower = self._lookahead.follower
            self._stand()
        except BaseException:
            link.close()
            raise
        self._thread = threading.Thread(target=self._run, args=(link,), name="nao", daemon=True)
        self._thread.start()

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on; ignored unless all is well."""
        if self._dancing:
            self._inbox.put((time.monotonic(), trajectory))

    def show(self, beat: Beat, harmony: Harmony) -> None:
        """Flash the eyes on a beat."""
        if self._dancing and self._settings.eyes:
            self._eyes.flash(beat, harmony)

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        self._halt = self._halt or "was told to stop"

    def resume(self) -> None:
        """Dance again after a stop of any kind, or raise if the robot is not fit to."""
        if objection := self.health.objection(self._settings.least_battery):
            raise RobotDancerError(f"the NAO {objection}")
        self._halt = ""

    def close(self) -> None:
        """Settle, rest if the settings say so, and hang up."""
        self._closing.set()
        self._thread.join(2 * POSTURE_DEADLINE)

    def _connect(self) -> NaoLink:
        link = NaoLink(self._settings.url, self._settings.user, self._settings.password_file)
        try:
            self.health: Health = read_health(link)
        except RobotDancerError:
            link.close()
            raise
        self._motion, self._polled_at = NaoMotion(link, self._speeds), time.monotonic()
        self._lost: RobotDancerError | None = None
        self._link = link
        threading.Thread(target=self._poll, args=(link,), name="nao poll", daemon=True).start()
        return link

    def _poll(self, link: NaoLink) -> None:
        """Make one call at a time, so that polls never crowd a move out of NAOqi's threads."""
        try:
            for turn in itertools.takewhile(lambda _: link is self._link, itertools.count()):
                stood = self._times_stood
                health = read_health(link, self.health if turn % _SLOW_POLL else None)
                if stood == self._times_stood:  # else it may predate the waking
                    self.health, self._polled_at = health, time.monotonic()
                pose = np.array(link.call("ALMotion.getAngles", list(JOINTS), True), float)
                # Stamped on arrival, so that a latency measured from these is a whole round trip.
                self.joints, self._polled_at = (self._clock(), pose), time.monotonic()
                time.sleep(_POLL_PERIOD)
        except RobotDancerError as error:
            if link is self._link:
                self._lost = error

    def _run(self, link: NaoLink | None) -> None:
        while True:
            try:
                with closing(link or self._connect()) as link:
                    self._serve(link)
                return
            except RobotDancerError as error:
                link, self._dancing, self.trouble = None, False, str(error)
            if self._closing.wait(_RETRY_PERIOD):
                return

    def _serve(self, link: NaoLink) -> None:
        while not self._closing.is_set():
            if self._lost:
                raise self._lost
            try:
                self._look_after(link)
            except Refused as refusal:
                # The robot is somewhere short of the plan. Let its own planner stand it up.
                if not self._dancing:
                    self._halt = str(refusal).removeprefix(f"{link.name}: ")
                self._dancing, self.trouble = False, str(refusal)
                self._closing.wait(_RETRY_PERIOD)
        self._settle(link)
        if self._settings.rest_on_exit and self.health.awake and not self.health.fallen:
            self._motion.rest()

    def _look_after(self, link: NaoLink) -> None:
        health = self.health
        unfit = health.objection(self._settings.least_battery)
        limp = "has turned its motors off" if self._dancing and not health.awake else ""
        if unfit or limp:
            self._halt = unfit or limp
        if self._halt:
            self.trouble = f"{link.name}: {self._halt}. Call resume to dance again"
            self._settle(link)
            if unfit and health.awake and not self.health.fallen:
                self._motion.rest()
            time.sleep(_POLL_PERIOD)
        elif self._dancing:
            self._dance(link)
        else:
            self._stand()

    def _stand(self) -> None:
        self._motion.stand()
        self._lookahead.restart()
        while not self._inbox.empty():
            self._inbox.get()
        self._times_stood += 1
        self.health = self.health._replace(awake=True)
        self._dancing, self.trouble = True, ""

    def _arrival(self) -> float:
        return self._clock() + self.latency

    def _play(self) -> None:
        self._motion.play(lambda: self._lookahead.plan(self._arrival()), self._arrival)

    def _dance(self, link: NaoLink) -> None:
        self._motion.tend()
        if time.monotonic() - self._polled_at > _OUT_OF_TOUCH + 3 * self.latency:
            time.sleep(_TEND_PERIOD)
            return
        changed = self._arrival() > self._lookahead.renew_at
        with suppress(queue.Empty):
            while True:
                received, trajectory = self._inbox.get(timeout=0 if changed else _TEND_PERIOD)
                if time.monotonic() - received < _STALE:
                    self.follower.follow(trajectory)
                    changed = True
        if changed:
            self._play()
        self._eyes.tend(link, self._arrival())

    def _settle(self, link: NaoLink) -> None:
        """Bring a dancing robot to STAND; one that is down or limp is only let go."""
        if not self._dancing:
            return
        self._dancing = False
        self._eyes.reset(link)
        self.follower.abandon()
        deadline = time.monotonic() + POSTURE_DEADLINE
        if self.health.awake and not self.health.fallen:
            self._play()
        while self._motion.moving and not self.health.fallen and time.monotonic() < deadline:
            if self._lost:
                raise self._lost
            time.sleep(_TEND_PERIOD)
        self._motion.kill()
