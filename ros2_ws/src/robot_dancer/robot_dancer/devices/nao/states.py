"""The driver's states, where each may lead, and the commands that each may give the robot.

Both tables are enforced as the driver runs, and docs/methods/nao-driver.md draws them.
"""

from enum import Enum


class State(Enum):
    """What the driver is doing."""

    WAKING = "waking"
    STANDING_UP = "standing up"
    DANCING = "dancing"
    SETTLING = "settling"
    HALTED = "halted"
    RESTING = "resting"
    DISCONNECTED = "disconnected"
    CLOSED = "closed"


NEXT_STATES = {
    State.WAKING: {State.STANDING_UP, State.HALTED, State.DISCONNECTED},
    State.STANDING_UP: {State.DANCING, State.HALTED, State.DISCONNECTED},
    State.DANCING: {State.SETTLING, State.STANDING_UP, State.HALTED, State.DISCONNECTED},
    State.SETTLING: {State.DANCING, State.STANDING_UP, State.HALTED, State.DISCONNECTED},
    State.HALTED: {State.WAKING, State.RESTING, State.CLOSED, State.DISCONNECTED},
    State.RESTING: {State.HALTED, State.DISCONNECTED},
    State.DISCONNECTED: {State.HALTED, State.CLOSED},
    State.CLOSED: set(),
}

_CANCELLING = {"killTask", "killTasksUsingResources", "stopMove"}

COMMANDS = {
    State.WAKING: {"setState", "wakeUp", "setBreathEnabled", "setIdlePostureEnabled"},
    State.STANDING_UP: {"goToPosture", "setMaxTryNumber", "fadeRGB", *_CANCELLING},
    State.DANCING: {"angleInterpolation", "killTask", "fadeRGB"},
    State.SETTLING: {"angleInterpolation", "killTask", "fadeRGB"},
    State.HALTED: {"fadeRGB", *_CANCELLING},
    State.RESTING: {"rest"},
    State.DISCONNECTED: set(),
    State.CLOSED: set(),
}
"""NAOqi's methods. Those that only read are allowed in every state."""
