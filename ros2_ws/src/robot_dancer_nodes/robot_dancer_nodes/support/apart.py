"""A node in a process of its own beside a command's show, as a launch would give it one.

The two talk over a socket. The parent sends the settings, and the child answers with an empty line
once it is ready, or with its error. The child ends when the socket does, however the parent went.
"""

import dataclasses
import json
import select
import signal
import socket
import subprocess
import sys
from contextlib import suppress

from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import Settings
from robot_dancer_nodes.support.graph import graph, in_namespace


def _has_news(link: socket.socket) -> bool:
    return bool(select.select([link], [], [], 0)[0])


class ProcessApart:
    """Making one blocks until the node is ready.

    Raises:
        RobotDancerError: If it does not start.
    """

    def __init__(self, name: str, settings: Settings, namespace: str) -> None:
        self._name, (self._link, theirs) = name, socket.socketpair()
        self._lines = self._link.makefile(encoding="utf-8")
        # Python would answer a Ctrl-C during its imports with a traceback.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            with theirs:
                command = [sys.executable, "-P", "-m", __name__, name, str(theirs.fileno())]
                self._process = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()]
                )
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        try:
            request = [namespace, dataclasses.asdict(settings.section(name))]
            self._link.sendall(json.dumps(request).encode() + b"\n")
            if (answer := self._read()) != "\n":
                raise self._failure(answer)
        except BaseException:
            self._process.send_signal(signal.SIGINT)  # or it would first stand the robot up
            with suppress(RobotDancerError):
                self.close()
            raise

    @property
    def has_ended(self) -> bool:
        """Whether the node has gone, or is going."""
        return _has_news(self._link)

    def ask_to_end(self) -> None:
        """Let it begin to close, without waiting."""
        with suppress(OSError):
            self._link.shutdown(socket.SHUT_WR)

    def close(self) -> None:
        """Wait until the node has closed, and raise if it failed. Ctrl-C does not hurry that."""
        self.ask_to_end()
        while self._process.returncode is None:
            with suppress(KeyboardInterrupt):
                self._process.wait()
        with self._link, self._lines:
            if self._process.returncode:
                raise self._failure(self._read())

    def _read(self) -> str:
        with suppress(OSError):
            return self._lines.readline()
        return ""

    def _failure(self, answer: str) -> RobotDancerError:
        died = f"the process of {self._name} has died; see to the robot, and start again"
        return RobotDancerError(answer.strip() or died)


def _main(name: str, link: socket.socket) -> int:
    def tell(line: str) -> None:
        with suppress(OSError):
            link.sendall(" ".join(line.splitlines()).encode(errors="replace") + b"\n")

    signal.signal(signal.SIGINT, lambda *_: None)  # it counts only while the graph is up
    with link.makefile(encoding="utf-8") as lines:
        namespace, values = json.loads(lines.readline())
    try:
        with suppress(KeyboardInterrupt), graph(in_namespace(namespace)) as running:
            running.start(name, Settings().changed(name, **values))
            tell("")
            running.run(lambda: _has_news(link))
    except RobotDancerError as error:
        tell(str(error))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1], socket.socket(fileno=int(sys.argv[2]))))
