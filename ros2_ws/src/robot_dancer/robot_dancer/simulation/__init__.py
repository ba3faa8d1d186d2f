"""The robot in MuJoCo, and in Gazebo.

MuJoCo is slow to load, so import `Simulator` from `robot_dancer.simulation.simulator`.
"""

__all__: list[str] = []
