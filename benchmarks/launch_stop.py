"""How soon a dancing NAO, as its stand-in sees it, settles after each way of ending a launch."""

import signal
import time

from tests.support.launching import ros2_launch
from tests.support.nao_robot import StandIn

MOST_SECONDS = 2.0


def _seconds_to_settle(ending: signal.Signals, *, terminal: bool) -> float:
    given = {"audio": "built-in", "skeleton": "none", "terminal": terminal}
    with StandIn() as robot, ros2_launch("nao", robot=robot.url, **given) as launch:
        launch.wait_for("Ready:")
        robot.wait_for_dancing()
        sent = time.monotonic()
        launch.child.send_signal(ending)
        launch.finish()
        # The last timed move is the one that brings the robot to a stand.
        moves = [moment for moment, name, _ in robot.door.calls() if name == "angleInterpolation"]
    return float(moves[-1] - sent)


def main() -> None:
    """Print the delays, and exit with 1 if one is over its budget."""
    worst = 0.0
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
        for terminal in (True, False):
            seconds = _seconds_to_settle(ending, terminal=terminal)
            print(f"{ending.name} {'with' if terminal else 'without'} a terminal: {seconds:.2f} s")
            worst = max(worst, seconds)
    raise SystemExit(int(worst > MOST_SECONDS))


if __name__ == "__main__":
    main()
