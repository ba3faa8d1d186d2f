"""What the live sources share: a thread that captures, and reopens the device when it is lost."""

import threading
from abc import ABC, abstractmethod
from collections import deque
from typing import Generic, TypeVar

from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError

_Item = TypeVar("_Item")
OPENING_DEADLINE = 7.0

_BACKLOG = 1000


class LiveSource(ABC, Generic[_Item]):
    """A device that may come and go, but must open at the start if `must_open` is set.

    Times are those of `time.monotonic`.

    Attributes:
        ended: Set when a recording has no more to give.
    """

    def __init__(self, name: str, *, must_open: bool = True) -> None:
        self.ended = False
        self._items: deque[_Item] = deque(maxlen=_BACKLOG)
        self._tried = threading.Event()
        self._thread = SupervisedThread(name, self._run, on_trouble=self._tried.set)
        self._closing = self._thread.closing
        self._thread.start()
        if not self._tried.wait(OPENING_DEADLINE):
            self._thread.trouble = f"{name}: does not answer; plug it in again or restart it"
        if must_open and (trouble := self.trouble):
            self.close()
            raise RobotDancerError(trouble)

    @property
    def trouble(self) -> str:
        """Why nothing is being captured; empty while all is well."""
        return self._thread.trouble

    @abstractmethod
    def _capture(self) -> None:
        """Open the device, call `_opened`, and fill `_items` until `_closing`; raise if lost."""

    def _opened(self) -> None:
        self._thread.trouble = ""
        self._tried.set()

    def _run(self) -> None:
        while not (self._closing.is_set() or self.ended):
            self._capture()

    def read(self) -> list[_Item]:
        """Return what has been captured since the last call, without waiting."""
        return [self._items.popleft() for _ in range(len(self._items))]

    def close(self) -> None:
        """Stop capturing and release the device."""
        self._thread.close()
