"""The launch files, run by the real `ros2 launch` or, for their plans alone, without it."""

import os
import pty
import re
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack, suppress
from pathlib import Path

from tests.support.system import PATIENCE, wait_until

LAUNCH = Path(__file__).parents[2] / "launch"
sys.path.append(str(LAUNCH))
from robot_dancer_launch import arguments  # noqa: E402
from robot_dancer_launch.plan import LaunchError, Plan, tied_to_launch  # noqa: E402

__all__ = ["LaunchError", "tied_to_launch"]


def launch_files():
    """Return what each launch file describes, by the file's name."""
    return {
        path.name: getattr(arguments, re.search(r"arguments\.(\w+)\)", path.read_text())[1])
        for path in sorted(LAUNCH.glob("*.launch.py"))
    }


def plan(name, **given):
    texts = {key: str(value) for key, value in given.items()}
    return Plan(launch_files()[f"{name}.launch.py"], texts)


def session_members(session):
    """Return the live processes of a session, as {pid: command line}."""
    members = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            state, _, _, its_session = (folder / "stat").read_text().rpartition(")")[2].split()[:4]
            if int(its_session) == session and state != "Z":
                members[int(folder.name)] = (folder / "cmdline").read_text().replace("\0", " ")
    return members


class Session(ExitStack):
    """A program in a session of its own, with or without a terminal for its input.

    Attributes:
        lines: What it has printed so far.
    """

    def __init__(self, *command, terminal=False, env=None, cwd=None):
        super().__init__()
        keyboard = subprocess.DEVNULL
        if terminal:
            ours, keyboard = pty.openpty()
            self.callback(os.close, ours)
            self.callback(os.close, keyboard)
        self.child = subprocess.Popen(
            [str(word) for word in command], stdin=keyboard, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, text=True, start_new_session=True, cwd=cwd,
            env=os.environ | {"PYTHONUNBUFFERED": "1"} | (env or {}),
        )  # fmt: skip
        self.enter_context(self.child)
        self.lines = []
        self._reader = threading.Thread(target=lambda: self.lines.extend(self.child.stdout))
        self._reader.start()
        self.callback(self._reader.join)
        self.callback(self._kill_what_is_left)

    @classmethod
    def of_a_launch(cls, planned, number=0, parent=()):
        """Start one process of a plan as the launch files do, but without `ros2`."""
        container = [sys.executable, "-m", "robot_dancer_nodes.support.container"]
        env = planned.environment(planned.processes[number])
        clock = ("--ros-args", "-p", "use_sim_time:=true") * planned.use_sim_time
        return cls(*parent, *tied_to_launch(ours=True), *container, *clock, env=env)

    def _kill_what_is_left(self):
        for pid in self.processes():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)

    @property
    def output(self):
        return "".join(self.lines)

    def processes(self, words=""):
        return [pid for pid, line in session_members(self.child.pid).items() if words in line]

    def wait_for(self, words, count=1):
        def said():
            is_over = not self._reader.is_alive()
            lines = [line for line in self.lines if words in line]
            assert len(lines) >= count or not is_over, f"no '{words}' in:\n{self.output}"
            return lines[count - 1 :]

        return wait_until(said, f"'{words}'")[0]

    def press_ctrl_c(self):
        os.killpg(self.child.pid, signal.SIGINT)

    def finish(self):
        """Wait until no process is left, and return the exit status."""
        status = self.child.wait(PATIENCE)
        wait_until(lambda: not self.processes(), "every process to end")
        self._reader.join()
        assert "Traceback" not in self.output, self.output
        return status


def ros2_launch(name, *, terminal=False, env=None, cwd=None, **given):
    words = (f"{key}:={value}" for key, value in given.items())
    command = ("ros2", "launch", "robot_dancer_bringup", f"{name}.launch.py", *words)
    return Session(*command, terminal=terminal, env=env, cwd=cwd)
