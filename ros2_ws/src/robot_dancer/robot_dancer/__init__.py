"""Listen to a room, watch a dancer, and make a NAO dance and sing in time.

The public surface is what each package names in `__all__`.
"""

from robot_dancer.errors import RobotDancerError

__all__ = ["RobotDancerError", "__version__"]
__version__ = "0.1.0"
