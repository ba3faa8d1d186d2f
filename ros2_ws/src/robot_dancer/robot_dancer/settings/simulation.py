"""Settings of the simulated robots."""

from dataclasses import dataclass

from robot_dancer.settings.schema import Section, setting


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(Section):
    """Runs the NAO in MuJoCo."""

    latency: float = setting(0.0, "Seconds by which trajectories are played early", (0, 1))
    publish_rate: float = setting(50.0, "Joint states a second", (1, 250))


@dataclass(frozen=True, kw_only=True)
class GazeboRelaySettings(Section):
    """Passes trajectories, through the safety gate, to Gazebo."""

    latency: float = setting(0.015, "Seconds by which trajectories are sent early", (0, 0.5))
    footwork: bool = setting(False, "Let the feet leave the floor")
