"""The safety gate, and each rule that it applies. Nothing here knows of music.

Read `gate.py` first. It applies `balance.py`, `collision.py` and the body's joint limits.
`follower.py` feeds it a pose each tick, and `lookahead.py` a whole trajectory at a time.
"""

from robot_dancer.safety.follower import Follower
from robot_dancer.safety.gate import SafetyGate

__all__ = ["Follower", "SafetyGate"]
