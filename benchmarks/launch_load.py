"""CPU and memory of the whole of sim.launch.py, `ros2` itself included, over the built-in song."""

import argparse
import os
import time
from pathlib import Path

from tests.support.launching import ros2_launch

MOST_CPU = 0.3
MOST_MEGABYTES = 500


def _cpu_seconds(pids: list[int]) -> float:
    fields = (Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in pids)
    return sum(int(each[11]) + int(each[12]) for each in fields) / os.sysconf("SC_CLK_TCK")


def _megabytes(pids: list[int], measure: str) -> float:
    text = "".join(Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in pids)
    return (
        sum(int(line.split()[1]) for line in text.splitlines() if line.startswith(measure)) / 1024
    )


def main() -> None:
    """Print the figures, and exit with 1 if one is over its budget."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=40)
    parser.add_argument("arguments", nargs="*", metavar="NAME:=VALUE", help="for the launch")
    options = parser.parse_args()
    with ros2_launch("sim", **dict(each.split(":=") for each in options.arguments)) as launch:
        launch.wait_for("Ready:")
        pids, started = launch.processes(), time.monotonic()
        to_start = _cpu_seconds(pids)
        time.sleep(options.seconds)
        cpu = (_cpu_seconds(pids) - to_start) / (time.monotonic() - started)
        resident, shared_once = _megabytes(pids, "Rss:"), _megabytes(pids, "Pss:")
        launch.press_ctrl_c()
        launch.finish()
    if warnings := [line for line in launch.lines if "[WARN] " in line]:
        print("A show that falls behind uses less CPU, and this one warned:", warnings[0], end="")
    print(f"Processes:  {len(pids)}")
    print(f"Start:      {to_start:.1f} CPU seconds")
    print(f"CPU:        {cpu:.1%} of one core")
    print(f"Memory:     {resident:.0f} MB resident; {shared_once:.0f} MB with shared pages split")
    raise SystemExit(int(cpu > MOST_CPU or resident > MOST_MEGABYTES))


if __name__ == "__main__":
    main()
