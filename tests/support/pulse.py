"""A private PulseAudio server whose speaker feeds its own microphone."""

import os
import subprocess
import tempfile
from contextlib import ExitStack

from tests.support.system import process, require, wait_until


class Pulse(ExitStack):
    """Programs run with `env` play into a null sink, and record from its monitor."""

    def __init__(self):
        super().__init__()
        self._program = require("pulseaudio", "pulseaudio")
        require("pactl", "pulseaudio-utils")
        self._home = self.enter_context(tempfile.TemporaryDirectory())
        self.env = os.environ | {
            "HOME": self._home,
            "XDG_RUNTIME_DIR": self._home,
            "PULSE_SERVER": f"unix:{self._home}/socket",
            "PULSE_SOURCE": "room.monitor",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
        }
        self.start()

    def start(self):
        options = "-n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm=yes"
        modules = (
            f"--load=module-native-protocol-unix socket={self._home}/socket auth-anonymous=1",
            "--load=module-null-sink sink_name=room rate=48000 channels=2 norewinds=1",
        )
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "env": self.env}
        self._server = self.enter_context(
            process(self._program, *options.split(), *modules, **quiet)
        )
        wait_until(lambda: subprocess.run(["pactl", "info"], **quiet).returncode == 0, "PulseAudio")

    def stop(self):
        self._server.terminate()
        self._server.wait()

    def play(self, path):
        return self.enter_context(process("paplay", "--latency-msec=300", path, env=self.env))
