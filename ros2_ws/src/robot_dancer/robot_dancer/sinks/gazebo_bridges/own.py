"""A Gazebo of the show's own, which runs in step with it."""

import dataclasses
import math
import time
from collections.abc import Callable, Iterator

import numpy as np

from robot_dancer import routes
from robot_dancer.audio.clock_sync import ClockSync
from robot_dancer.diagnostics import OK
from robot_dancer.events import Event
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.robot import Body, Trajectory
from robot_dancer.routes import Topic
from robot_dancer.runtime.host import Host, Outgoing
from robot_dancer.settings import GazeboRelaySettings
from robot_dancer.simulation.gazebo.installation import find_gazebo
from robot_dancer.simulation.gazebo.link import Report
from robot_dancer.simulation.gazebo.pacer import Pacer
from robot_dancer.simulation.gazebo.programs import Gazebo
from robot_dancer.simulation.gazebo.world import World, find_world

_STATE_PERIOD = 0.02 - 1e-6
"""Seconds between messages on joint_states and torso_pose."""
_TIME_TO_START = 55.0
"""Seconds in which the robot must appear, and after which the show no longer awaits the window."""
_LONGEST_SILENCE = 20.0
"""Seconds after which a robot that may move, and does not report, is given up."""


class OwnBridge:
    """Starts and ends Gazebo, and carries its clock, its states and its trajectories.

    Args:
        host: The relay's.
        settings: Likewise.
        body: The robot.
        on_reset: Called when Gazebo has put the robot back in its stance.

    Attributes:
        urdf: The model, as it is simulated.
    """

    def __init__(
        self, host: Host, settings: GazeboRelaySettings, body: Body, on_reset: Callable[[], None]
    ) -> None:
        installed, place = find_gazebo(), (settings.x, settings.y, settings.z, settings.yaw)
        self._host, self._on_reset = host, on_reset
        self._world = World(find_world(settings.world, installed), np.array(place))
        self._gazebo = Gazebo(installed, self._world, body, gui=settings.gui)
        self.urdf, self._link = self._gazebo.urdf, self._gazebo.link
        self._pacer, self._sync = Pacer(self._world.pace), ClockSync()
        self._from_zero = Codec(host.codec.make, origin=0)
        if host.uses_sim_time:
            host.codec.origin = 0
        self._last: Report | None = None
        self._began_at = self._heard_at = math.inf  # on the steady clock
        self._shown_from, self._given_at = math.inf, -math.inf  # on the link's
        self._show_less_link = 0.0

    def carry(self, _topic: Topic, message: Message) -> None:
        """Hand the servos a message of gazebo/joint_trajectory, where a zero stamp means now."""
        codec = self._host.codec
        message = codec.stamped(message, self.earliest_change())
        plan = codec.decode(routes.JOINT_TRAJECTORY.name, message)
        self._link.follow(Trajectory(plan.times - self._show_less_link, plan.poses))

    def exchange(self) -> Iterator[Event | Outgoing]:
        """Give what Gazebo has done, and let it go on as far as the show can follow."""
        host, now = self._host, time.monotonic()
        self._began_at = min(self._began_at, now)  # only now, as the other nodes had yet to load
        for report in self._link.read():
            self._note(report)
            self._heard_at = now
            if report.torso.time >= self._shown_from:
                yield from self._published(report)
        if not self._last:
            return
        reached = known = self._last.torso.time
        if math.isinf(self._shown_from):  # there is no clock until then, so the song waits
            host.status.waiting_for = "Gazebo's window"
            if not self._gazebo.window_is_opening or now > self._began_at + _TIME_TO_START:
                self._shown_from = reached
        elif host.uses_sim_time:
            known = max(host.now(), self._shown_from)
        limit = self._pacer.limit(now, reached, known, paused=self._last.paused)
        if not host.is_behind:
            self._link.allow(limit)
        if self._last.paused or self._link.limit < reached + _STATE_PERIOD:
            self._heard_at = now
        host.status.readings["real-time factor"] = round(self._pacer.factor, 2)

    def earliest_change(self) -> float:
        """Return the time from which a new plan may differ from the last: Gazebo is not past it."""
        return self._link.limit + self._show_less_link

    def has_been_closed(self) -> bool:
        """Tell whether the user has ended Gazebo; raise if it has failed, or has no robot."""
        now, closed = time.monotonic(), self._gazebo.has_been_closed()
        if not self._last and (closed or now > self._began_at + _TIME_TO_START):
            raise self._gazebo.without_a_robot("did not load the robot")
        if now > self._heard_at + _LONGEST_SILENCE:
            raise self._gazebo.without_a_robot("has lost the robot, or has stopped")
        return closed

    def close(self) -> None:
        """End Gazebo."""
        self._gazebo.close()

    def _note(self, report: Report) -> None:
        host, last, self._last = self._host, self._last, report
        if not last:
            self._gazebo.pass_on_complaints()
        elif report.resets != last.resets:
            host.log(OK, "Gazebo was reset; the robot joins the dance again from its stance")
            self._on_reset()
        if not host.uses_sim_time:
            if report.paused:  # the show's clock runs on
                self._sync.restart()
            at = report.torso.time
            self._show_less_link = self._sync.stamp(at, host.now()) - at

    def _published(self, report: Report) -> Iterator[Event | Outgoing]:
        host, at = self._host, report.torso.time
        yield self._clock(routes.CLOCK, at)
        if host.subscribers(routes.GAZEBO_CLOCK):
            yield self._clock(routes.GAZEBO_CLOCK, report.gazebo_time)
        if host.subscribers(routes.GAZEBO_STATES):
            joints = dataclasses.replace(report.joints, time=report.gazebo_time)
            yield Outgoing(routes.GAZEBO_STATES, self._from_zero.encode(joints)[1])
        if at >= self._given_at + _STATE_PERIOD:
            self._given_at = at
            for state in (report.joints, self._world.from_the_start(report.torso)):
                yield dataclasses.replace(state, time=at + self._show_less_link)

    def _clock(self, topic: Topic, seconds: float) -> Outgoing:
        codec = self._from_zero
        return Outgoing(topic, codec.make(topic.type, clock=codec.stamp(seconds)))
