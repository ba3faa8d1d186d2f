"""Time and memory of each pitch method on one minute and on ten, and any drift of its notes."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from robot_dancer.files.annotations.pitches import read_notes


def _cost(*arguments: str | Path) -> tuple[float, float]:
    """Return CPU seconds and peak megabytes."""
    child = subprocess.Popen(
        [Path(sys.executable).with_name("robot-dancer"), "pitches", *arguments]
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(status)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    """Repeat a recording, and compare the notes of its second and its last minute."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("music", type=Path)
    arguments = parser.parse_args()
    samples, rate = soundfile.read(arguments.music, dtype="float32")
    minute = np.resize(samples, (60 * rate, *samples.shape[1:]))
    with tempfile.TemporaryDirectory() as folder:
        short, long, notes = (Path(folder, name) for name in ("1.wav", "10.wav", "notes.mid"))
        soundfile.write(short, minute, rate)
        soundfile.write(long, np.concatenate([minute] * 10), rate)
        for method in ("default", "nmf", "oc-lha"):
            (one, _), (ten, megabytes) = (
                _cost(f, "--method", method, "-o", notes) for f in (short, long)
            )
            starts = np.array(read_notes(notes))[:, ::2]
            early, late = (starts[starts[:, 0] // 60 == n] - (60 * n, 0) for n in (1, 9))
            gaps = late[:, None, 0] - early[:, 0] + 1e3 * (late[:, None, 1] - early[:, 1])
            drift = np.median(gaps[abs(gaps) < 0.1])
            print(
                f"{method}: {one:.1f} s, then {ten:.1f} s in {megabytes:.0f} MB;",
                f"drift {round(1000 * drift)} ms",
            )


if __name__ == "__main__":
    main()
