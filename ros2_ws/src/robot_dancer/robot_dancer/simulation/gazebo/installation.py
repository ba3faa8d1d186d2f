"""Find Gazebo Harmonic, and build our servos against it."""

import hashlib
import logging
import os
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import replacing

OWN_PREFIX = Path(sys.prefix, "gazebo")
"""Where `make gazebo` installs it."""
_LIBRARY = "libgz-sim8.so"
_SOURCES = [Path(__file__).with_name(name) for name in ("servos.cc", "link.hh", "plan.hh")]
_HOW_TO_INSTALL = "run `make gazebo`, or install ros-jazzy-gz-sim-vendor and source ROS"


@dataclass(frozen=True)
class Installation:
    """One Gazebo Harmonic.

    Attributes:
        gz: Its command.
        library: The simulator's, for linking.
        prefixes: The folders that it is installed in. A native Jazzy has one for each library.
    """

    gz: Path
    library: Path
    prefixes: tuple[Path, ...]

    def find(self, pattern: str) -> list[Path]:
        """Return the files that match in any prefix."""
        return [path for prefix in self.prefixes for path in sorted(prefix.glob(pattern))]

    def environment(self) -> dict[str, str]:
        """Return its programs' variables. It stays on this machine unless GZ_IP says otherwise."""
        variables = {"GZ_IP": "127.0.0.1", **os.environ}
        for prefix in self.prefixes:
            if (prefix / "conda-meta").is_dir():  # what activating it would do
                variables["PATH"] = f"{prefix / 'bin'}{os.pathsep}{variables.get('PATH', '')}"
                variables["OGRE_RESOURCE_PATH"] = str(prefix / "lib/OGRE")
                variables["OGRE2_RESOURCE_PATH"] = str(prefix / "lib/OGRE-Next")
        return variables

    def servos(self, scratch: Path) -> Path:
        """Return our plugin, which is compiled once; in `scratch`, if no cache can be written."""
        stamp = f"{self.library.resolve()} {self.library.stat().st_mtime_ns}"
        digest = hashlib.sha256(os.fsencode(stamp) + b"".join(map(Path.read_bytes, _SOURCES)))
        name = f"libservos-{digest.hexdigest()[:16]}.so"
        plugin = (_cache(name) or scratch) / name
        if not plugin.exists():
            logging.getLogger(__package__).warning("compiling the servos for this Gazebo, once")
            with replacing(plugin) as output:
                self._compile(output)
        return plugin

    def _compile(self, output: Path) -> None:
        headers = [*self.find("include/gz/*"), *self.find("include")]
        command: list[str | Path] = [
            *shlex.split(os.environ.get("CXX") or "c++"),
            *("-std=c++17", "-O1", "-shared", "-fPIC", _SOURCES[0], self.library, "-o", output),
            # The compiler must find its own folder in its own order.
            *(f"-isystem{folder}" for folder in headers if folder != Path("/usr/include")),
        ]
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        except OSError:
            raise RobotDancerError(
                "the servos for Gazebo need a C++ compiler; install build-essential"
            ) from None
        if done.returncode:
            errors = (line for line in done.stderr.splitlines() if "error" in line)
            cause = next(errors, f"status {done.returncode}")
            raise RobotDancerError(
                f"the servos did not compile against {self.library} ({cause:.300}); "
                "install Gazebo's headers, which are in libgz-sim8-dev"
            )


def _cache(name: str) -> Path | None:
    with suppress(OSError, RuntimeError):
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "robot-dancer")
        folder.mkdir(parents=True, exist_ok=True)
        if (folder / name).exists() or os.access(folder, os.W_OK):
            return folder
    return None


def _around(gz: Path) -> Installation | None:
    """GZ_CONFIG_PATH names `share/gz` in each prefix, if they are not all the command's own."""
    configured = map(Path, os.environ.get("GZ_CONFIG_PATH", "").split(os.pathsep))
    shares = [path.parents[1] for path in configured if path.parts[-2:] == ("share", "gz")]
    prefixes = [*shares, gz.resolve().parents[1]]
    for prefix in list(prefixes):
        if prefix.name.endswith("_vendor"):
            prefixes += sorted(prefix.parent.glob("*_vendor"))
    for prefix in prefixes:
        for library in (*prefix.glob(f"lib*/{_LIBRARY}"), *prefix.glob(f"lib/*-gnu/{_LIBRARY}")):
            return Installation(gz, library, tuple(dict.fromkeys(prefixes)))
    return None


def find_gazebo() -> Installation:
    """Return the Gazebo on the PATH or, if that is not Harmonic, the one from `make gazebo`."""
    on_path = shutil.which("gz")
    for gz in map(Path, filter(None, (on_path, shutil.which(OWN_PREFIX / "bin/gz")))):
        if found := _around(gz):
            return found
    if on_path:
        raise RobotDancerError(f"{on_path} is not Gazebo Harmonic's, or its {_LIBRARY} is missing; "
                               f"{_HOW_TO_INSTALL}")  # fmt: skip
    raise RobotDancerError(f"Gazebo Harmonic is not installed; {_HOW_TO_INSTALL}")
