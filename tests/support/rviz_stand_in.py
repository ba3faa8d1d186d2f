"""Stands in for `rviz2`, which cannot be had beside the ROS wheels. It ignores Ctrl-C."""

import os
import signal
import sys
import time
from pathlib import Path


def install(prefix):
    """Lay the program out as a ROS package, and return the environment that finds it."""
    program = prefix / "lib/rviz2/rviz2"
    index = prefix / "share/ament_index/resource_index/packages/rviz2"
    for path in (program, index):
        path.parent.mkdir(parents=True)
    index.touch()
    program.write_text(f"#!{sys.executable}\n{Path(__file__).read_text()}")
    program.chmod(0o755)
    return {"AMENT_PREFIX_PATH": f"{prefix}:{os.environ['AMENT_PREFIX_PATH']}"}


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    print("started: rviz2", *sys.argv[1:], flush=True)
    time.sleep(600)
