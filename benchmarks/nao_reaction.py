"""How soon the NAO's driver acts, on the model of NAOqi and a made-up clock."""

import importlib
from collections.abc import Callable
from typing import Any

import numpy as np

from robot_dancer.devices.nao.states import State

LAGS = (0.002, 0.12)
PHASES = np.linspace(0, 0.5, 20, endpoint=False)
"""Seconds after mid-pose at which an event happens, which span one refresh of ALMemory."""


def _move_ended(bench: Any) -> bool:
    return not bench.robot.tasks


def _halted(bench: Any) -> bool:
    return bench.driver.state is State.HALTED


def _settling(bench: Any) -> bool:
    return len(bench.robot.moves) > 1


def _setting(**changes: object) -> Callable[[Any], None]:
    return lambda bench: vars(bench.robot).update(changes)


EVENTS: dict[str, tuple[Callable[[Any], None], Callable[[Any], bool]]] = {
    "Motors cut, to the halt": (lambda bench: bench.robot.cut_motors(), _halted),
    "A tilt that ALMotion shows, to the move's end": (_setting(tilt=1.0), _move_ended),
    "A tilt that only ALMemory shows, to the move's end": (
        _setting(tilt=1.0, motion_knows_tilt=False),
        _move_ended,
    ),
    "Heat, to the start of settling": (_setting(hot="LKneePitch"), _settling),
    "Stop, to the start of settling": (lambda bench: bench.driver.stop(), _settling),
}


def _reaction(event: str, lag: float, phase: float) -> float:
    # The stand-in lives with the tests, which have no type annotations.
    bench = importlib.import_module("tests.support.nao_bench").Bench(lag).start().dance()
    cause, done = EVENTS[event]
    bench.run(phase)
    cause(bench)
    return float(bench.until(lambda: done(bench)))


def main() -> None:
    """Print the longest reaction to each event, in seconds, for each lag."""
    print("| From |", " | ".join(f"{1000 * lag:.0f} ms of lag" for lag in LAGS), "|")
    for event in EVENTS:
        worst = (max(_reaction(event, lag, phase) for phase in PHASES) for lag in LAGS)
        print(f"| {event} |", " | ".join(f"{each:.2f} s" for each in worst), "|")


if __name__ == "__main__":
    main()
