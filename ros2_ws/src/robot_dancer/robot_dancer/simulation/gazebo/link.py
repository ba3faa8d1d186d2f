"""Our end of the socket to servos.cc, on which every value is a double.

An order is the resets known of, the time up to which Gazebo may run, a count of points, and then
each point's time and angles. A report is a `Report`'s numbers in order. Times are seconds
simulated since the start, which Reset does not put back.
"""

import socket
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import TorsoPose, Trajectory
from robot_dancer.robot.joint_state import JointState

_PATIENCE = 10.0
"""Seconds for which a server may leave its orders unread."""


class Report(NamedTuple):
    """How things stand in Gazebo.

    Attributes:
        resets: How often the world has been reset.
        paused: Whether it is.
        gazebo_time: Seconds as Gazebo shows them, from the last reset.
        torso: In the world's frame.
        joints: With the torque that each motor and end stop gives.
    """

    resets: int
    paused: bool
    gazebo_time: float
    torso: TorsoPose
    joints: JointState


class Link:
    """It never raises for a server that has gone, whose own exit says more.

    Attributes:
        far_end: For the server to inherit.
    """

    def __init__(self, joints: tuple[str, ...]) -> None:
        self._joints, self._unread = joints, b""
        self._socket, self.far_end = socket.socketpair()
        self._size = 8 * (11 + 3 * len(joints))
        self._resets, self._limit = 0, 0.0

    def read(self) -> list[Report]:
        """Return the reports that have come, without waiting."""
        self._socket.setblocking(False)
        with suppress(OSError):
            self._unread += self._socket.recv(256 * self._size)
        whole = len(self._unread) // self._size * self._size
        rows = np.frombuffer(self._unread[:whole]).reshape(-1, self._size // 8)
        self._unread, reports = self._unread[whole:], []
        for row in rows:
            resets, paused, time, gazebo_time = row[:4].tolist()
            joints = JointState(time, self._joints, *row[11:].reshape(3, -1))
            torso, self._resets = TorsoPose(time, row[4:7], row[7:11]), int(resets)
            reports.append(Report(self._resets, bool(paused), gazebo_time, torso, joints))
        return reports

    @property
    def limit(self) -> float:
        """The time beyond which Gazebo has not run."""
        return self._limit

    def allow(self, time: float) -> None:
        """Let Gazebo run up to a time."""
        if time > self._limit:
            self._limit = time
            self._order(np.empty((0, 1)))

    def follow(self, plan: Trajectory) -> None:
        """Replace the servos' plan from this one's first time on."""
        self._order(np.column_stack([plan.times, plan.poses]))

    def _order(self, points: Floats) -> None:
        self._socket.settimeout(_PATIENCE)
        try:
            self._socket.sendall(np.append((self._resets, self._limit, len(points)), points).data)
        except OSError:
            with suppress(OSError):  # half an order would garble the next
                self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        """Hang up, at which the server stops."""
        self._socket.close()
        self.far_end.close()
