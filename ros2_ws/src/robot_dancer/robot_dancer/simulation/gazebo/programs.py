"""Gazebo's server and window, as children that cannot outlive us."""

import logging
import os
import re
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, read_text, write_text
from robot_dancer.robot import Body
from robot_dancer.simulation.gazebo.installation import Installation
from robot_dancer.simulation.gazebo.link import Link
from robot_dancer.simulation.gazebo.model import gazebo_urdf
from robot_dancer.simulation.gazebo.world import World

_TIME_TO_END = 3.0
"""Seconds after which a program that was asked to end is killed."""
_TIME_TO_LOOK = 15.0
"""Seconds for a list of the services in a partition, which takes one on an idle machine."""
_MOST_COMPLAINTS = 5
_READ_OF_THE_LOG = 2**16
"""Bytes, from its start."""

_log = logging.getLogger(__package__)


class _Program:
    """One run of `gz`. Its own process group keeps Ctrl-C from it until the bag has been closed."""

    def __init__(
        self, role: str, command: list[object], variables: dict[str, str], *sockets: int
    ) -> None:
        self._role, self._output = role, tempfile.TemporaryFile()  # noqa: SIM115
        tied = ["setpriv", "--pdeathsig", "KILL"] if shutil.which("setpriv") else []
        with blaming(str(command[0])):
            self.process = subprocess.Popen(
                [*tied, *map(str, command)],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=subprocess.STDOUT,
                env=variables,
                pass_fds=sockets,
                process_group=0,
            )

    @property
    def said(self) -> str:
        """What it has printed, without the colours."""
        text = os.pread(self._output.fileno(), _READ_OF_THE_LOG, 0).decode(errors="replace")
        return re.sub(r"\x1b\[[\d;]*m", "", text)

    def failure(self, what: str, remedy: str) -> RobotDancerError:
        """Word a failure with its first complaint, of which the others are mostly results."""
        lines = [line.strip() for line in self.said.splitlines() if line.strip()]
        complaints = [line for line in lines if re.search(r"(?i)\berr|fail|could not", line)]
        cause = next(iter(complaints or lines[-1:]), "it gave no reason")
        return RobotDancerError(f"{self._role} {what} ({cause:.300}); {remedy}")

    def close(self) -> None:
        for ending, patience in ((signal.SIGTERM, _TIME_TO_END), (signal.SIGKILL, None)):
            with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(self.process.pid, ending)
                self.process.wait(patience)
        self._output.close()


class Gazebo(ExitStack):
    """A running Gazebo with the robot in it. Closing this ends all that it started.

    The server and the window are started apart: together, `gz sim` would fork them out of reach.

    Attributes:
        urdf: The robot's description, as it is simulated.
        link: To its servos.
    """

    def __init__(self, installed: Installation, world: World, body: Body, *, gui: bool) -> None:
        super().__init__()
        self._installed, self._variables = installed, installed.environment()
        self._window: _Program | None = None
        self._first_picture: _Program | None = None
        try:
            self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="gazebo-")))
            self.urdf = gazebo_urdf(body, str(installed.servos(self._folder)))
            self._keep_clear_of_other_servers()
            self._start_server(world, body)
            if gui:
                self._open_window(world)
        except BaseException:
            self.close()
            raise

    def _run(self, role: str, *words: object, socket: int | None = None) -> _Program:
        variables, sockets = self._variables, []
        if socket is not None:
            variables, sockets = variables | {"ROBOT_DANCER_SOCKET": str(socket)}, [socket]
        program = _Program(role, [self._installed.gz, *words], variables, *sockets)
        self.callback(program.close)
        return program

    def _keep_clear_of_other_servers(self) -> None:
        """Two in one partition would share a window, and each other's Pause and Reset."""
        if "GZ_PARTITION" in self._variables:
            return
        services = self._run("gz service", "service", "--list")
        with suppress(subprocess.TimeoutExpired):
            services.process.wait(_TIME_TO_LOOK)
        if "/gazebo/worlds" in services.said:
            partition = self._variables["GZ_PARTITION"] = f"robot_dancer_{os.getpid()}"
            _log.warning("another Gazebo is running, so this one has GZ_PARTITION=%s", partition)

    def _start_server(self, world: World, body: Body) -> None:
        urdf, sdf = self._folder / "nao.urdf", self._folder / "world.sdf"
        write_text(urdf, self.urdf)
        write_text(sdf, world.with_robot(body, urdf))
        self.link = Link(body.joints)
        with self.link.far_end as end:
            self._server = self._run("Gazebo", "sim", "-s", "-r", sdf, socket=end.fileno())
        self.callback(self.link.close)

    def _open_window(self, world: World) -> None:
        if not (self._variables.get("DISPLAY") or self._variables.get("WAYLAND_DISPLAY")):
            _log.warning("there is no display, so Gazebo runs without its window")
            return
        words: list[object] = []
        layouts = self._installed.find("share/gz/gz-sim8/gui/gui.config")
        if layouts and not world.has_own_window:
            words = ["--gui-config", layout := self._folder / "gui.config"]
            write_text(layout, world.with_camera(read_text(layouts[0])))
            self._first_picture = self._run("gz topic", "topic", "-e", "-n1", "-t/gui/camera/pose")
        self._window = self._run("Gazebo's window", "sim", "-g", *words)

    @property
    def window_is_opening(self) -> bool:
        """Whether there is to be a window, and it shows nothing yet."""
        return bool(self._first_picture and self._first_picture.process.poll() is None)

    def has_been_closed(self) -> bool:
        """Tell whether the user has ended the server or the window; raise if either has failed."""
        programs = (
            (self._server, "check the world, and that `gz sim -s` runs"),
            (self._window, "check OpenGL, or do without it: --no-gui, or gui:=false"),
        )
        for program, remedy in programs:
            if program and (status := program.process.poll()) is not None:
                if status:
                    raise program.failure(f"has failed with status {status}", remedy)
                return True
        return False

    def pass_on_complaints(self) -> None:
        """Tell the user of the first errors in loading the world, such as a missing mesh."""
        errors = dict.fromkeys(re.findall(r"\[Err\] (?:\[\S+\] )?(.+)", self._server.said))
        for error in list(errors)[:_MOST_COMPLAINTS]:
            _log.warning("Gazebo: %.300s", error)

    def without_a_robot(self, what: str) -> RobotDancerError:
        """Word the failure of a server that does not report on the robot."""
        return self._server.failure(what, "check the world")
