"""Whole-process CPU time of our methods and the peers': one thread, start-up included."""

import argparse
import os
import resource
import subprocess
import sys
from pathlib import Path

import soundfile

OURS = {
    "beats": ("--method default", "--method offline", "--method paper"),
    "chords": ("--method default", "--live", "--method vmf", "--method sumi"),
    "pitches": ("--method default", "--live", "--method nmf", "--method oc-lha"),
}
PEERS = {"beats": ("aubio", "madmom"), "chords": ("chordino",), "pitches": ("basic-pitch",)}


def cpu_seconds(command: list[str | Path]) -> float:
    """Run a command on one thread, and return the processor time that it took."""
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, env=os.environ | one_thread)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    """Print the costs, and leave each one's results in a folder for `evaluate`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=OURS)
    parser.add_argument("inputs", type=Path, nargs="+")
    parser.add_argument("--peer-python", type=Path, required=True, help="has the peers installed")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--runs", type=int, default=3, help="the cheapest counts")
    arguments = parser.parse_args()
    ours = [Path(sys.executable).with_name("robot-dancer"), arguments.task]
    peers = [arguments.peer_python, Path(__file__).with_name("peers.py")]
    programs = {way.split()[-1].lstrip("-"): [*ours, *way.split()] for way in OURS[arguments.task]}
    programs |= {name: [*peers, name] for name in PEERS[arguments.task]}
    duration = sum(soundfile.info(path).duration for path in arguments.inputs)
    for name, program in programs.items():
        output = ["-o", arguments.output / name]
        cpu_seconds([*program, arguments.inputs[0], *output])  # fills any cache
        command = [*program, *arguments.inputs, *output]
        seconds = min(cpu_seconds(command) for _ in range(arguments.runs))
        print(f"{name:<12} {seconds / duration:.4f} s of CPU for each second of sound", flush=True)


if __name__ == "__main__":
    main()
