"""Follow docs/extending.md on a copy of the source."""

import os
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from robot_dancer.safety import Follower
from tests.support.bags import read_bag
from tests.support.music import announced
from tests.support.system import finish, process

ROOT = Path(__file__).parents[1]
CODE = dict(
    re.findall(
        r'```python(?: title="(.*?)")?\n(.*?)```', (ROOT / "docs/extending.md").read_text(), re.S
    )
)
RUN = "from robot_dancer.cli.main import main; main()"


@pytest.mark.long
def test_a_listener_and_an_output_each_take_one_library_file_and_one_row(tmp_path):
    source = shutil.copytree(ROOT / "ros2_ws/src", tmp_path / "ros2_ws/src")
    for folder in ("config", "urdf"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name in (name for name in CODE if name.endswith(".py")):
        (source / name).write_text(CODE[name])
    table, last = source / "robot_dancer/robot_dancer/routes.py", '    Node("viewer"'
    table.write_text(
        table.read_text().replace(
            last, CODE["the listener's row"] + CODE["the output's row"] + last
        )
    )
    paths = os.pathsep.join(str(source / name) for name in ("robot_dancer", "robot_dancer_nodes"))
    for name, flags in {"ros": [], "no-ros": ["--no-ros"]}.items():
        flags += ["--headless", "--seconds", 1, "--record", tmp_path / name]
        with process(
            sys.executable, "-c", RUN, "demo", *flags, env=os.environ | {"PYTHONPATH": paths}
        ) as demo:
            status, output, errors = finish(demo)
        assert status == 0, errors
        bag = read_bag(tmp_path / name)
        assert [each.fluid_pressure for each in bag["/pressure"]] == pytest.approx(
            [each.samples.std() for each in bag["/audio"]], abs=1e-6
        )
        assert output.count("Chord: C:maj\n") == 1
        assert "Changes:    1\n" in output


def test_the_example_source_of_moves_lands_on_each_beat(body):
    names = {}
    exec(CODE[""], names)
    turner, follower, yaws = names["HeadTurner"](None), Follower(body), []
    beats = [announced(1 + 0.6 * count, 0.6, count) for count in range(5)]
    for time in np.arange(180) / 50:
        if beats and beats[0].decided_at <= time:
            follower.follow(turner.process(beats.pop(0)))
        yaws.append(follower.step(time)[0])
    assert [yaws[tick] for tick in (110, 140, 170)] == pytest.approx([0.4, -0.4, 0.4], abs=0.01)
