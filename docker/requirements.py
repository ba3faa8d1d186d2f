"""Print requirements from pyproject.toml, so that they are listed in one place."""

import argparse
import tomllib
from pathlib import Path


def main() -> None:
    """Print one requirement a line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--ros-wheels", action="store_true", help="for a machine with no ROS install"
    )
    parser.add_argument("extras", nargs="*")
    arguments = parser.parse_args()
    content = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    requirements = content["project"]["dependencies"]
    if arguments.ros_wheels:
        requirements += [
            *content["build-system"]["requires"],
            "colcon-ros",
            "colcon-bash",
            "colcon-recursive-crawl",
        ]
    else:
        requirements = [line for line in requirements if not line.startswith("ros-")]
    for extra in arguments.extras:
        requirements += content["project"]["optional-dependencies"][extra]
    print(*requirements, sep="\n")


if __name__ == "__main__":
    main()
