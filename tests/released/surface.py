"""Describe the public surface as plain data.

Each `surface_COMMIT.json` is what `python -m tests.released.surface` printed at that release.
The surface of 32aa7a1 holds all of 41b8021's.
"""

import contextlib
import dataclasses
import importlib
import inspect
import json
import pkgutil
import re
import runpy
from pathlib import Path
from unittest import mock

import setuptools  # now, since on Python 3.11 it cannot load once anything has looked for pip
import typer

import robot_dancer
from robot_dancer.cli.main import _application
from robot_dancer.settings import Settings

ROOT = Path(__file__).parents[2]


def signature(function):
    """[name, kind, default or None] for each parameter."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else _plain(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def _plain(default):
    simple = default is None or isinstance(default, bool | int | float | str | tuple)
    return repr(default) if simple else "..."


def describe(thing):
    if not callable(thing):
        return {"value": list(thing)} if isinstance(thing, tuple) else {}
    if not inspect.isclass(thing):
        return {"signature": signature(thing)}
    if issubclass(thing, Exception):
        return {}
    members = {
        name: signature(member) if callable(member) and inspect.isroutine(member) else None
        for name, member in inspect.getmembers(thing)
        if not name.startswith("_") and name not in ("count", "index")
    }
    return {"signature": signature(thing), "members": members}


def public_names():
    """Yield (module, name) for all that an `__all__` holds."""
    found = pkgutil.walk_packages(robot_dancer.__path__, "robot_dancer.")
    for module in ["robot_dancer", *(each.name for each in found)]:
        for name in getattr(importlib.import_module(module), "__all__", ()):
            yield module, name


def lookup(module, name):
    return getattr(importlib.import_module(module), name)


def commands(command=None, path="robot-dancer"):
    command = command or typer.main.get_command(_application())
    options = [each for each in command.params if each.param_type_name == "option"]
    found = {
        path: {
            "arguments": [
                [each.nargs, each.required] for each in command.params if each not in options
            ],
            "flags": {
                flag: {"switch": each.is_flag, "repeats": each.multiple, "required": each.required}
                for each in options
                for flag in each.opts
            },
        }
    }
    for name, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{path} {name}")
    return found


def messages():
    def fields(path):
        lines = (re.sub("#.*", "", line).split() for line in path.read_text().splitlines())
        return [" ".join(words) for words in lines if words]

    paths = sorted(ROOT.glob("ros2_ws/src/robot_dancer_msgs/msg/*.msg"))
    return {path.stem: fields(path) for path in paths}


def executables():
    """What colcon would install for `ros2 run robot_dancer_nodes NAME`."""
    with (
        contextlib.chdir(ROOT / "ros2_ws/src/robot_dancer_nodes"),
        mock.patch.object(setuptools, "setup") as setup,
    ):
        runpy.run_path("setup.py")
    scripts = setup.call_args.kwargs["entry_points"]["console_scripts"]
    return dict(sorted(script.split(" = ") for script in scripts))


def launch_arguments():
    from tests.support.launching import launch_files

    return {name: sorted(file.descriptions()) for name, file in launch_files().items()}


def parameters():
    return dataclasses.asdict(Settings())


if __name__ == "__main__":
    surface = {
        "names": {f"{m}:{name}": describe(lookup(m, name)) for m, name in public_names()},
        **{
            part.__name__: part()
            for part in (commands, messages, executables, launch_arguments, parameters)
        },
    }
    parts = (
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
        + "\n }"
        for part, rows in surface.items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
