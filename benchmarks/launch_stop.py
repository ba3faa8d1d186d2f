"""How soon a dancing NAO, as its stand-in sees it, settles after each way of ending a launch."""

import signal
import time

from tests.support.launching import ros2_launch
from tests.support.nao_robot import StandIn
from tests.support.system import wait_until

MOST_SECONDS = 2.0
_MOVES_FIRST = 6
"""Moves that the robot is sent before the signal, so that it is well into its dance."""


def _times_of(robot: StandIn, call: str) -> list[float]:
    return [moment for moment, name, _ in robot.door.calls() if name == call]


def _seconds_to_settle_and_rest(ending: signal.Signals, *, terminal: bool) -> tuple[float, float]:
    given = {"audio": "built-in", "skeleton": "none", "terminal": terminal}
    with StandIn() as robot, ros2_launch("nao", robot=robot.url, **given) as launch:
        launch.wait_for("Ready:")
        wait_until(lambda: len(_times_of(robot, "angleInterpolation")) > _MOVES_FIRST, "a dance")
        sent = time.monotonic()
        launch.child.send_signal(ending)
        launch.finish()
        # The last timed move is the one that brings the robot to a stand.
        return _times_of(robot, "angleInterpolation")[-1] - sent, _times_of(robot, "rest")[
            -1
        ] - sent


def main() -> None:
    """Print the delays, and exit with 1 if one is over its budget."""
    worst = 0.0
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
        for terminal in (True, False):
            settles, rests = _seconds_to_settle_and_rest(ending, terminal=terminal)
            case = f"{ending.name} {'with' if terminal else 'without'} a terminal"
            print(f"{case}: last move after {settles:.2f} s, rest after {rests:.2f} s")
            worst = max(worst, settles)
    raise SystemExit(int(worst > MOST_SECONDS))


if __name__ == "__main__":
    main()
