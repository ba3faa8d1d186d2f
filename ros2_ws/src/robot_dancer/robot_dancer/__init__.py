"""Listen to a room, watch a dancer, and make a NAO dance and sing in time.

The public surface is what each package names in `__all__`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from robot_dancer.errors import RobotDancerError

__all__ = ["RobotDancerError", "__version__", "beats", "chords", "key", "listen", "pitches"]
__version__ = "0.1.0"

if TYPE_CHECKING:
    from robot_dancer.chain.calls import beats, chords, key, pitches
    from robot_dancer.chain.listening import listen
else:

    def __getattr__(name: str) -> object:
        """Load a call when it is first used, so that every command still starts quickly."""
        if name not in __all__:
            raise AttributeError(f"module 'robot_dancer' has no attribute '{name}'")
        module = "listening" if name == "listen" else "calls"
        return getattr(import_module(f"robot_dancer.chain.{module}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
