"""For colcon. `pip install` uses the pyproject.toml at the repository's root."""

from setuptools import find_packages, setup

setup(
    name="robot_dancer",
    version="0.1.0",
    packages=find_packages(),
    package_data={
        "robot_dancer": ["py.typed", "models/*", "simulation/gazebo/*.[ch][ch]", "viewer/static/*"]
    },
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/robot_dancer"]),
        ("share/robot_dancer", ["package.xml"]),
    ],
    entry_points={"console_scripts": ["robot-dancer = robot_dancer.cli.main:main"]},
)
