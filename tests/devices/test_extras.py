"""What a user is told to do about a library that is missing."""

import shlex
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

from robot_dancer.devices import extras

PROJECT = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
SYSTEMS = ["linux x86_64", "linux aarch64", "darwin arm64", "darwin x86_64", "win32 AMD64"]


@pytest.mark.parametrize("name", extras.EXTRAS)
def test_the_advice_is_what_the_extra_would_install_on_each_system(monkeypatch, name):
    declared = list(map(Requirement, PROJECT["optional-dependencies"][name]))
    for system, machine in map(str.split, SYSTEMS):
        for minor in range(11, 15):
            there = SimpleNamespace(platform=system, version_info=(3, minor), executable="/a b/py")
            monkeypatch.setattr(extras, "sys", there)
            monkeypatch.setattr(extras, "platform", SimpleNamespace(machine=machine.__str__))
            where = {
                "sys_platform": system,
                "platform_machine": machine,
                "python_version": f"3.{minor}",
            }
            wanted = [each for each in declared if not each.marker or each.marker.evaluate(where)]
            advice = str(extras.missing_extra(name))
            if declared[0].name in [each.name for each in wanted]:
                words = shlex.split(advice.partition("; run ")[2])
                assert words[-len(wanted) :] == [f"{each.name}{each.specifier}" for each in wanted]
                assert "/a b/py" in words
            else:
                assert f"{declared[0].name} has no wheel for" in advice


def test_doctor_gives_it(command, monkeypatch):
    for module in ("qi", "rtmidi", "pyk4a"):
        monkeypatch.setitem(sys.modules, module, None)
    _, output, _ = command("doctor", "robot", "midi", "kinect", "--robot", "127.0.0.1")
    for line, name in zip(output.splitlines(), ("nao", "midi", "kinect"), strict=True):
        assert str(extras.missing_extra(name)) in line
