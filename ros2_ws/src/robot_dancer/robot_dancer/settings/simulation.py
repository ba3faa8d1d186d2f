"""Settings of the simulated robots."""

from dataclasses import dataclass

from robot_dancer.settings.schema import Section, setting

GAZEBO_HEAD_START = 0.04
"""Seconds by which Gazebo may run ahead of the clock that the show has."""


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(Section):
    """Runs the NAO in MuJoCo."""

    latency: float = setting(0.0, "Seconds by which trajectories are played early", (0, 1))
    publish_rate: float = setting(50.0, "Joint states a second", (1, 250))


@dataclass(frozen=True, kw_only=True)
class GazeboRelaySettings(Section):
    """Runs the NAO in Gazebo, and passes it trajectories through the safety gate."""

    server: str = setting(
        "auto",
        "Start Gazebo, or join one through ros_gz_bridge; auto joins only if run by hand",
        choices=("auto", "start", "join"),
    )
    gui: bool = setting(True, "Open Gazebo's window")
    world: str = setting("", "An SDF world to put the robot in; empty for a bare floor")
    x: float = setting(0.0, "Metres to where the robot starts in that world", (-1000, 1000))
    y: float = setting(0.0, "Metres to where the robot starts in that world", (-1000, 1000))
    z: float = setting(0.0, "Metres up to the floor there", (-1000, 1000))
    yaw: float = setting(0.0, "Radians from the world's x axis to the way it faces", (-7, 7))
    latency: float = setting(0.015, "Seconds by which trajectories are sent early", (0, 0.5))
    footwork: bool = setting(False, "Let the feet leave the floor")
