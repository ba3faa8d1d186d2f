"""Open Sound Control messages, each sent over UDP at its own time."""

import heapq
import itertools
import socket
import threading
from collections.abc import Callable
from urllib.parse import urlsplit

from pythonosc.osc_message_builder import build_msg

from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError

_LONGEST_WAIT = 0.05
"""Seconds between two looks at a clock that may leap."""
_MOST_WAITING = 1000


class OscSender:
    """Sends to `HOST:PORT` from a thread of its own, by a clock in seconds.

    Raises:
        RobotDancerError: If that is malformed, or the host is unknown.
    """

    def __init__(self, target: str, clock: Callable[[], float]) -> None:
        self._name, self._clock = f"OSC to '{target:.100}'", clock
        family, self._address = self._resolved(target)
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        self._waiting: list[tuple[float, int, bytes]] = []
        self._order, self._changed = itertools.count(), threading.Condition()
        self._thread = SupervisedThread(self._name, self._run)
        self._thread.start()

    def _resolved(self, target: str) -> tuple[int, tuple[object, ...]]:
        try:
            parts = urlsplit(f"//{target}")
            if not (parts.hostname and parts.port and parts.netloc == target):
                raise ValueError
            found = socket.getaddrinfo(parts.hostname, parts.port, type=socket.SOCK_DGRAM)
        except ValueError:
            raise RobotDancerError(f"{self._name}: write HOST:PORT, as in 127.0.0.1:7700") from None
        except OSError:
            raise RobotDancerError(f"{self._name}: that host is unknown; check its name") from None
        family, *_, address = min(found, key=lambda each: each[0])  # most gear has only IPv4
        return family, address

    @property
    def trouble(self) -> str:
        """Why the last message was not sent; empty if it was."""
        return self._thread.trouble

    def send(self, time: float, address: str, *values: float | str) -> None:
        """Send a message at a time, or at once if that has passed."""
        data = build_msg(address, list(values)).dgram
        with self._changed:
            heapq.heappush(self._waiting, (time, next(self._order), data))
            if len(self._waiting) > _MOST_WAITING:  # the clock has gone back, or stands still
                self._waiting.clear()
            self._changed.notify()

    def _run(self) -> None:
        with self._changed:
            while not self._thread.closing.is_set():
                wait = self._waiting[0][0] - self._clock() if self._waiting else _LONGEST_WAIT
                if wait > 0:
                    self._changed.wait(min(wait, _LONGEST_WAIT))
                    continue
                try:
                    self._socket.sendto(heapq.heappop(self._waiting)[2], self._address)
                    self._thread.trouble = ""
                except OSError as error:
                    self._thread.trouble = f"{self._name}: {error.strerror}; check the network"

    def close(self) -> None:
        """Drop what is still waiting."""
        self._thread.close()
        self._socket.close()
