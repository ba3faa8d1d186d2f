"""The robot in MuJoCo, and its model for Gazebo.

MuJoCo is slow to load, so import `Simulator` from `robot_dancer.simulation.simulator`.
"""

__all__: list[str] = []
