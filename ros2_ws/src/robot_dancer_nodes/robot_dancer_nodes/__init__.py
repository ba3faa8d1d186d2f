"""Robot Dancer's ROS 2 nodes. Each runs as `python -m robot_dancer_nodes.NAME`.

Their public surface is their topics, services and parameters, not their Python.
"""

__all__: list[str] = []
