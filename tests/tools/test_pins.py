"""The pins, against the ranges of pyproject.toml, as pip would read both on each system."""

import re
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools import pins

ROOT = Path(__file__).parents[2]
MACOS_13, MACOS_15 = (f"Darwin Kernel Version {kernel}.6.0: Mon Apr 22" for kernel in (22, 24))


@pytest.fixture(autouse=True)
def _in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


def applying(requirements, system, python, kernel):
    here = {
        "sys_platform": system.platform,
        "platform_machine": system.machine,
        "platform_version": kernel if system.platform == "darwin" else "#1 SMP",
        "python_version": python,
    }
    return [each for each in requirements if not each.marker or each.marker.evaluate(here)]


@pytest.mark.parametrize("stem", ["install", "build", "colcon"])
def test_each_range_holds_exactly_one_pin_on_every_python_and_system(stem):
    lines = (ROOT / "pins" / f"{stem}.txt").read_text().splitlines()[1:]
    # So there is no host, no file, and no local build such as 2.0+cpu.
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+(; [\w '=.]+)?", line) for line in lines)
    pinned, ranges = (list(map(Requirement, each)) for each in (lines, pins.requirements()[stem]))
    for system, python in pins.setups():
        if stem == "colcon" and system != pins.LINUX:
            continue
        chosen = applying(pinned, system, python, MACOS_13)
        versions = {pin.name: next(iter(pin.specifier)).version for pin in chosen}
        assert len(versions) == len(chosen)
        for wanted in applying(ranges, system, python, MACOS_13):
            version = versions.get(canonicalize_name(wanted.name))
            assert version, f"{wanted} has no pin; run `make pins`"
            assert version in wanted.specifier, f"{wanted} on {system}; run `make pins`"


@pytest.mark.parametrize(("kernel", "allowed"), [(MACOS_13, False), (MACOS_15, True)])
def test_only_macos_13_is_kept_from_the_newer_pyav(kernel, allowed):
    mac = next(system for system in pins.SYSTEMS if system.machine == "arm64")
    ranges = applying(map(Requirement, pins.requirements()["install"]), mac, "3.12", kernel)
    assert all("19.0" in each.specifier for each in ranges if each.name == "av") == allowed
