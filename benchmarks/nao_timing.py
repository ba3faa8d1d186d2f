"""How near the beat key poses land on a stand-in NAO whose every call is late."""

import argparse
import gc
import importlib
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from robot_dancer.arrays import Floats
from robot_dancer.devices.nao import Nao
from robot_dancer.devices.nao.states import State
from robot_dancer.files import read_body
from robot_dancer.settings import NaoSettings
from robot_dancer.synthetic.song import RATE, make_song
from robot_dancer_nodes.commands.environment import prepare_ros

PERIOD = 0.5
MOST_ERROR = 0.02
_FIRST_BEATS = 16
"""Beats of a whole show in which the robot may only nod, and that are not timed."""


def _support(name: str) -> Any:
    """The stand-in lives with the tests, which have no type annotations."""
    return importlib.import_module(f"tests.support.{name}")


def _in_real_time(labels: list[str], lag: float) -> tuple[Floats, Floats, int]:
    with _support("nao_robot").StandIn(lag) as robot:
        with closing(Nao(read_body(), NaoSettings(url=robot.url, latency=lag))) as nao:
            gc.freeze()  # as the nodes do
            beats = _support("nao_dancing").dance_live(nao, labels, PERIOD, lag)
            time.sleep(1)
        return np.array(robot.door.track()), beats, robot.calls().count("refused")


def _on_a_made_up_clock(labels: list[str], lag: float) -> tuple[Floats, Floats, int]:
    bench = _support("nao_bench").Bench(lag).start()
    bench.until(State.DANCING)
    beats = bench.robot.now + 1 + PERIOD * np.arange(len(labels))
    for beat, trajectory in _support("nao_dancing").show_plans(beats, labels, PERIOD, lag):
        bench.run(beat.decided_at - bench.robot.now)
        bench.driver.follow(trajectory)
    bench.run(1)
    return np.array(bench.robot.track), beats, bench.commands().count("refused")


def _in_a_show(frame_rate: int, labels: list[str], lag: float) -> tuple[Floats, Floats, int]:
    """Run `robot-dancer run` on a song and a stand-in webcam, and take the beats it announces."""
    prepare_ros()
    system, films = _support("system"), _support("filmed_dancer")
    with (
        tempfile.TemporaryDirectory() as scratch,
        _support("nao_robot").StandIn(lag) as robot,
        _support("ros").Probe() as probe,
    ):
        song, webcam = Path(scratch, "song.wav"), _support("webcam").Webcam(Path(scratch))
        soundfile.write(song, make_song(60 / PERIOD, labels[::4]).samples, RATE)
        webcam.show([films.photograph([(pose, films.RED)]) for pose in films.dance(1)[1]])
        webcam.plug()
        probe.listen("beat", "/diagnostics")
        sources = ["--audio", song, "--skeleton", webcam.source]
        sources += ["--set", f"camera.frame_rate={frame_rate}"]
        sinks = ["--robot", robot.url, "--set", f"nao.latency={lag}"]
        sinks += ["--set", "choreographer.phrasing=chord"]  # the dance that the other runs time
        with system.process(system.ROBOT_DANCER, "run", *sources, *sinks, env=webcam.env) as run:
            while run.poll() is None:
                probe.pause(0.5)
            print(*system.finish(run)[1:], sep="", end="")
        readings = {pair.key: pair.value for pair in probe.statuses("camera")[-1].values}
        print(f"Skeletons:  {readings['skeleton messages']}")
        beats = np.array([probe.codec.seconds(beat.time) for beat in probe.heard["beat"]])
        beats = beats[_FIRST_BEATS : len(labels) - _FIRST_BEATS] - probe.now() + time.monotonic()
        return np.array(robot.door.track()), beats, robot.calls().count("refused")


def main() -> None:
    """Print the errors, and exit with 1 if more than one beat in a hundred is over 20 ms."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--lag", type=float, default=0.12)
    ways = parser.add_mutually_exclusive_group()
    ways.add_argument(
        "--made-up-clock", action="store_true", help="leave out qi, and this machine's own delays"
    )
    ways.add_argument(
        "--in-a-show",
        type=int,
        metavar="FRAME_RATE",
        help="under `run`, beside the whole graph and a webcam of so many pictures a second",
    )
    arguments, dancing = parser.parse_args(), _support("nao_dancing")
    labels = dancing.chord_each_bar(int(60 * arguments.minutes / PERIOD))
    alone = _on_a_made_up_clock if arguments.made_up_clock else _in_real_time
    dance = partial(_in_a_show, arguments.in_a_show) if arguments.in_a_show else alone
    track, beats, refusals = dance(labels, arguments.lag)
    errors = dancing.beat_errors(track[:, 0], track[:, 1:], beats[1:])
    median, most, worst = 1000 * np.percentile(abs(errors), (50, 99, 100))
    first, last = (1000 * np.median(part) for part in (errors[:120], errors[-120:]))
    print(f"{len(errors)} beats, {refusals} moves refused")
    print(f"Error: median {median:.1f} ms, 99th percentile {most:.1f} ms, worst {worst:.1f} ms")
    print(f"Lateness: {first:+.1f} ms in the first minute, {last:+.1f} ms in the last")
    raise SystemExit(int(most > 1000 * MOST_ERROR))


if __name__ == "__main__":
    main()
