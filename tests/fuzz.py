"""Fuzz one of our parsers with atheris, as in `python -m tests.fuzz bvh -max_total_time=60`.

A parser may refuse its input, with a RobotDancerError, and may do nothing else. Put what this
finds into files/test_fuzz_finds.py.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(
    include=["robot_dancer.files", "robot_dancer.song", "yaml", "mido"]
):
    from tests.support.parsers import PARSERS, feed

if __name__ == "__main__":
    name = sys.argv[1]
    with tempfile.TemporaryDirectory() as corpus, tempfile.TemporaryDirectory() as folder:
        Path(corpus, "seed").write_bytes(PARSERS[name].seed())
        atheris.Setup(
            [sys.argv[0], *sys.argv[2:], corpus], lambda data: feed(name, data, Path(folder))
        )
        atheris.Fuzz()
