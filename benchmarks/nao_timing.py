"""How near the beat key poses land on a stand-in NAO whose every call is late."""

import argparse
import gc
import importlib
import time
from contextlib import closing

import numpy as np

from robot_dancer.devices.nao import Nao
from robot_dancer.files import read_body
from robot_dancer.settings import NaoSettings

PERIOD = 0.5
MOST_ERROR = 0.02


def main() -> None:
    """Print the errors, and exit with 1 if more than one beat in a hundred is over 20 ms."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--lag", type=float, default=0.12)
    arguments = parser.parse_args()
    # The stand-in lives with the tests, which have no type annotations.
    dancing, stand_in = (
        importlib.import_module(f"tests.support.{name}") for name in ("nao_dancing", "nao_robot")
    )
    labels = dancing.chord_each_bar(int(60 * arguments.minutes / PERIOD))
    with stand_in.StandIn(arguments.lag) as robot:
        with closing(Nao(read_body(), NaoSettings(url=robot.url, latency=arguments.lag))) as nao:
            gc.freeze()  # as the nodes do
            beats = dancing.dance_live(nao, labels, PERIOD, arguments.lag)[1:]
            time.sleep(1)
        (times, poses), refusals = robot.track(), robot.calls().count("refused")
    errors = dancing.beat_errors(times, poses, beats)
    median, most, worst = 1000 * np.percentile(abs(errors), (50, 99, 100))
    first, last = (1000 * np.median(part) for part in (errors[:120], errors[-120:]))
    print(f"{len(beats)} beats, {refusals} moves refused")
    print(f"Error: median {median:.1f} ms, 99th percentile {most:.1f} ms, worst {worst:.1f} ms")
    print(f"Lateness: {first:+.1f} ms in the first minute, {last:+.1f} ms in the last")
    raise SystemExit(int(most > 1000 * MOST_ERROR))


if __name__ == "__main__":
    main()
