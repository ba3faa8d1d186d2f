"""Stands in for `gz`, `create`, `parameter_bridge` and `rviz2`, whichever name it is run by.

The one that FAILING names complains and exits. The rest ignore Ctrl-C if STUBBORN is set.
"""

import os
import signal
import sys
import time
from pathlib import Path

PACKAGES = {"create": "ros_gz_sim", "parameter_bridge": "ros_gz_bridge", "rviz2": "rviz2"}


def install(prefix):
    """Lay the programs out as ROS packages, and return the environment that finds them."""
    index = prefix / "share/ament_index/resource_index/packages"
    programs = [prefix / "bin/gz", *(prefix / "lib" / PACKAGES[name] / name for name in PACKAGES)]
    index.mkdir(parents=True)
    for program in programs:
        program.parent.mkdir(parents=True)
        program.write_text(f"#!{sys.executable}\n{Path(__file__).read_text()}")
        program.chmod(0o755)
    for package in PACKAGES.values():
        (index / package).touch()
    ahead = {"PATH": prefix / "bin", "AMENT_PREFIX_PATH": prefix}
    return {name: f"{folder}:{os.environ[name]}" for name, folder in ahead.items()}


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN if "STUBBORN" in os.environ else signal.SIG_DFL)
    program = Path(sys.argv[0]).name
    print("started:", program, *sys.argv[1:], flush=True)
    if program == os.environ.get("FAILING"):
        sys.exit(f"[Err] {program} is broken\n  with more detail")
    if program != "create":
        time.sleep(600)
