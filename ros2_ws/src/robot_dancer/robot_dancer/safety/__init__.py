"""The safety gate, and each rule that it applies. Nothing here knows of music.

Read `rules.py` first. It applies `feet.py`, `balance.py`, `collision.py` and the body's joint
limits. `gate.py` brakes when a target breaks a rule. `follower.py` feeds it a pose each tick, and
takes `recovery.py`'s way down from a step. `lookahead.py` does so a whole trajectory at a time.
`thinning.py` leaves fewer keys of that, and `smoothing.py` makes room for a robot that rounds them.
"""

from robot_dancer.safety.follower import Follower
from robot_dancer.safety.gate import SafetyGate

__all__ = ["Follower", "SafetyGate"]
