"""Whole-process CPU time of each beat tracker on the same files, one thread, start-up included."""

import argparse
import os
import resource
import subprocess
import sys
from pathlib import Path

import soundfile


def _cpu_seconds(command: list[str | Path]) -> float:
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, env=os.environ | one_thread)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    """Print the costs, and leave each tracker's beats in a folder for `evaluate beats`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", type=Path, nargs="+")
    parser.add_argument("--peer-python", type=Path, required=True, help="has madmom and aubio")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    ours = [Path(sys.executable).with_name("robot-dancer"), "beats", "--method"]
    peers = [arguments.peer_python, Path(__file__).with_name("peers.py")]
    duration = sum(soundfile.info(path).duration for path in arguments.inputs)
    for name, program in (("default", ours), ("paper", ours), ("aubio", peers), ("madmom", peers)):
        output = ["-o", arguments.output / name]
        _cpu_seconds([*program, name, arguments.inputs[0], *output])  # fills any cache
        seconds = _cpu_seconds([*program, name, *arguments.inputs, *output])
        print(f"{name:<8} {seconds / duration:.4f} s of CPU for each second of sound", flush=True)


if __name__ == "__main__":
    main()
