"""Hold a launched show's sound back until every node is ready, and say when that is."""

import math
import time
from typing import Any

from robot_dancer.diagnostics import WAITING, Diagnostics
from robot_dancer.errors import RobotDancerError
from robot_dancer.routes import DIAGNOSTICS
from robot_dancer.runtime.part import Part
from robot_dancer_nodes.support.launch_request import LaunchRequest

_CHECK_PERIOD = 0.1
"""Seconds."""
_REMINDER_PERIOD = 15.0
"""Seconds between the lines that say which nodes are still starting."""
_WAIT_FOR_OTHER_LAUNCHES = 10.0
"""Seconds that a song waits for nodes left to another launch, which there may never be."""
_WAIT_FOR_OTHER_PROGRAMS = 60.0
"""Seconds that a running node may wait for what it needs: several starts of Gazebo."""


class ReadinessMonitor:
    """A node reports on /diagnostics only once it has loaded, so its first report says that it has.

    Args:
        part: The one that listens. Its host is `held` until the show is ready.
        request: Says which nodes there are.
        speaks: Whether to print. One process of a launch does.
    """

    def __init__(self, part: Part[Any], request: LaunchRequest, *, speaks: bool) -> None:
        self._part, self._speaks, self._launched = part, speaks, request.launched
        self._elsewhere = request.elsewhere if request.plays_a_recording else []
        self._prefix = part.host.prefix
        self._ready: set[str] = set()
        self._waiting_since: dict[str, float] = {}
        self._reminded, self._deadline = time.monotonic(), math.inf
        part.host.held = True
        part.host.listen(DIAGNOSTICS, self._note)
        part.host.every(_CHECK_PERIOD, self._check)

    def _say(self, line: str) -> None:
        if self._speaks:
            print(line, flush=True)

    def _note(self, diagnostics: Diagnostics) -> None:
        for status in diagnostics.statuses if self._part.host.held else ():
            name = status.name.removeprefix(self._prefix)
            if not (status.name.startswith(self._prefix) and status.message.startswith(WAITING)):
                self._ready.add(status.name)
            elif name in self._launched and self._speaks:
                since = self._waiting_since.setdefault(name, time.monotonic())
                if time.monotonic() - since > _WAIT_FOR_OTHER_PROGRAMS:
                    self._part.failure = RobotDancerError(
                        f"{name} has been {status.message} for {_WAIT_FOR_OTHER_PROGRAMS:.0f} s; "
                        "see the other programs' messages above"
                    )

    def _missing(self, names: list[str]) -> str:
        return ", ".join(name for name in names if self._prefix + name not in self._ready)

    def _check(self) -> None:
        if not self._part.host.held:
            return
        now, absent = time.monotonic(), self._missing(self._elsewhere)
        if starting := self._missing(self._launched):
            if now - self._reminded > _REMINDER_PERIOD:
                self._reminded = now
                self._say(f"Still starting: {starting}")
            return
        if absent and math.isinf(self._deadline):
            self._deadline = now + _WAIT_FOR_OTHER_LAUNCHES
            self._say(f"Waiting {_WAIT_FOR_OTHER_LAUNCHES:.0f} s for another launch's {absent}")
        if not absent or now > self._deadline:
            self._part.host.held = False
            without = f", without {absent}" if absent else ""
            count = f"{len(self._launched)} node{'s' * (len(self._launched) > 1)}"
            self._say(f"Ready: {count}{without}. {self._part.announcement}".strip())
