"""Print requirements from pyproject.toml, so that they are listed in one place."""

import argparse
import re
import tomllib
from pathlib import Path

_COLCON = ("colcon-ros", "colcon-bash", "colcon-recursive-crawl")


def _of_extra(name: str, extras: dict[str, list[str]]) -> list[str]:
    """Return an extra's requirements, with those of the extras that it names."""
    requirements = []
    for line in extras[name]:
        if others := re.fullmatch(r"robot-dancer\[(.*)\]", line):
            names = others[1].split(",")
            requirements += [each for other in names for each in _of_extra(other, extras)]
        else:
            requirements.append(line)
    return requirements


def main() -> None:
    """Print one requirement a line. pip says which ones this machine cannot have."""
    content = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    extras = content["project"]["optional-dependencies"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--ros-wheels", action="store_true", help="for a machine with no ROS install"
    )
    parser.add_argument("extras", nargs="*", help=f"any of {', '.join(extras)}")
    arguments = parser.parse_args()
    requirements = content["project"]["dependencies"]
    if arguments.ros_wheels:
        requirements += [*content["build-system"]["requires"], *_COLCON]
    else:  # Jazzy's own modules are built against NumPy 1.26
        requirements = [*(line for line in requirements if not line.startswith("ros-")), "numpy<2"]
    for extra in arguments.extras:
        if extra not in extras:
            parser.error(f"there is no extra '{extra}'; use one of {', '.join(extras)}")
        requirements += _of_extra(extra, extras)
    print(*requirements, sep="\n")


if __name__ == "__main__":
    main()
