"""Fuzz one of our parsers with atheris, as in `python -m tests.fuzz bvh -max_total_time=60`.

A parser may refuse its input, with a RobotDancerError, and may do nothing else. Put what this
finds into files/test_fuzz_finds.py.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(
    include=["robot_dancer.files", "robot_dancer.messages", "robot_dancer.song", "yaml", "mido"]
):
    from tests.support.parsers import PARSERS, feed

WORDS = (
    "!!int ", "!!float ", "!!bool ", "!!timestamp ", "!!binary ", "!!set ", "null", ".nan", "nan",
    "inf", "1e308", "1e-308", "9" * 320, "*a", "&a ", "[]", "{}", "? ", "-", "0", "ROOT a {", "}",
    "<U9", "V0", "S0", "<c8", "<M8", "<f2", "(0,)", "(-1,)", "()", "[('a','f')]", "X", ":()", "/",
)  # fmt: skip

if __name__ == "__main__":
    name = sys.argv[1]
    with tempfile.TemporaryDirectory() as corpus, tempfile.TemporaryDirectory() as folder:
        Path(corpus, "seed").write_bytes(PARSERS[name].seed())
        Path(folder, "words").write_text("".join(f'"{word}"\n' for word in WORDS))
        options = [
            sys.argv[0],
            *sys.argv[2:],
            f"-dict={folder}/words",
            "-len_control=0",
            "-max_len=800",
            corpus,
        ]
        atheris.Setup(options, lambda data: feed(name, data, Path(folder)))
        atheris.Fuzz()
