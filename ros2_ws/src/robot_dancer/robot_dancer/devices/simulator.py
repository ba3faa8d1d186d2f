"""A released import path for `robot_dancer.simulation.simulator`."""

from robot_dancer.simulation.simulator import Simulator

__all__ = ["Simulator"]
