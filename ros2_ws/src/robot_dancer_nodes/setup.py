"""For colcon. `pip install` uses the pyproject.toml at the repository's root."""

from pathlib import Path

from setuptools import find_packages, setup

PACKAGE = "robot_dancer_nodes"
NODES = [path.stem for path in Path(PACKAGE).glob("[!_]*.py")]

setup(
    name=PACKAGE,
    version="0.1.0",
    packages=find_packages(),
    package_data={PACKAGE: ["py.typed"]},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{PACKAGE}"]),
        (f"share/{PACKAGE}", ["package.xml"]),
    ],
    entry_points={
        "console_scripts": [
            *(f"{node} = {PACKAGE}.{node}:main" for node in NODES),
            f"container = {PACKAGE}.support.container:main",
        ],
        "robot_dancer.commands": [
            f"{name} = {PACKAGE}.commands.{name}:{name}" for name in ("demo", "run", "replay")
        ],
    },
)
