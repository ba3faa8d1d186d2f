"""Robot Dancer's ROS 2 nodes. Each runs as `python -m robot_dancer_nodes.NAME`.

Their public surface is their topics, services and parameters, not their Python.
"""

import os

__all__: list[str] = []

# Before NumPy loads: after each small product, idle BLAS threads would spin on the other cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
