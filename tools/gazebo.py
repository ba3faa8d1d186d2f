"""Install Gazebo Harmonic from conda-forge into .venv, unless there is one: for `make gazebo`."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress

from robot_dancer import RobotDancerError
from robot_dancer.devices.checks import check_ros
from robot_dancer.simulation.gazebo.installation import OWN_PREFIX, find_gazebo

_PACKAGES = ("gz-sim8", "gz-tools2")
_UNFINISHED = OWN_PREFIX.with_suffix(".unfinished")
"""Marks an install that was cut short. A conda prefix cannot be made elsewhere and moved in."""
_NO_CONDA = (
    "Gazebo Harmonic is not installed, and there is no conda to install it with. Install "
    "micromamba (https://mamba.readthedocs.io) and run make again, or install Harmonic yourself "
    "(https://gazebosim.org/docs/harmonic/install)"
)


def _conda() -> str | None:
    """A shell may know conda only as a function, whose set-up names the program in a variable."""
    names = ("micromamba", "mamba", "conda", os.getenv("MAMBA_EXE"), os.getenv("CONDA_EXE"))
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def install() -> None:
    """Do nothing if Harmonic is there."""
    if _UNFINISHED.exists():
        shutil.rmtree(OWN_PREFIX, ignore_errors=True)
    with suppress(RobotDancerError):
        find_gazebo()
        return
    if not (conda := _conda()):
        raise RobotDancerError(_NO_CONDA)
    print(f"Installing Gazebo Harmonic into {OWN_PREFIX}: 3 GB, and a few minutes", file=sys.stderr)
    _UNFINISHED.touch()
    options = ("--yes", "--quiet", "--override-channels", "--channel", "conda-forge")
    command = [conda, "create", *options, "--prefix", str(OWN_PREFIX), *_PACKAGES]
    if subprocess.run(command, stdout=sys.stderr).returncode:
        raise RobotDancerError(f"{conda} failed; mend what it reports above, and run make again")
    _UNFINISHED.unlink()


if __name__ == "__main__":
    try:
        check_ros()  # or 3 GB would be fetched for nothing
        install()
    except RobotDancerError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
