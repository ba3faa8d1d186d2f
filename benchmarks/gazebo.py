"""Dance to each clip in Gazebo, play the same plans in MuJoCo, and judge both alike.

Each clip is a whole show, as `robot-dancer run --robot gazebo --no-gui` gives it.
"""

import argparse
import resource
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer import RobotDancerError, routes
from robot_dancer.conductor.conduct import conduct
from robot_dancer.files import read_body, read_settings
from robot_dancer.files.resources import resource as shipped
from robot_dancer.robot.joint_state import JointState
from robot_dancer.robot.trajectory import TICK
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from robot_dancer.simulation.simulator import Simulator
from robot_dancer_nodes.commands.environment import prepare_ros
from tests.support.tracking import judged

_TOPICS = (routes.JOINT_TRAJECTORY, routes.BEAT, routes.JOINT_STATES, routes.TORSO_POSE)
_REPORT_EVERY = 5
"""Clips between running totals, so that a long run can be cut short."""


def _in_gazebo(clip: Path, settings: Settings) -> list[list[Any]]:
    """Return the events of each of `_TOPICS`."""
    from robot_dancer_nodes.commands.show import on_ros

    heard: list[list[Any]] = [[] for _ in _TOPICS]
    try:
        with on_ros(ShowConfig(audio=str(clip), robot="gazebo"), settings) as line_up:
            line_up.start()
            for topic, events in zip(_TOPICS, heard, strict=True):
                line_up.show.parts["audio_file"].host.listen(topic, events.append)
            conduct(line_up)
            was_cut_short = not line_up.show.sound_has_ended
        if was_cut_short:  # the show has caught the signal
            raise KeyboardInterrupt
    except RobotDancerError as error:
        if "has fallen" not in str(error):
            raise
    return heard


def _in_mujoco(plans: list[Any], start: float, end: float) -> tuple[list[Any], list[Any]]:
    body, waiting, states, torsos = read_body(), plans[::-1], [], []
    robot = Simulator(body, start)
    while robot.time < end:
        while waiting and waiting[-1].times[0] < robot.time + 2 * TICK:
            robot.follow(waiting.pop())
        robot.advance_to(robot.time + TICK)
        states.append(JointState(robot.time, body.joints, robot.pose))
        torsos.append(robot.torso_pose)
    return states, torsos


def _row(name: str, runs: list[Any]) -> str:
    upright = [run for run in runs if not run.fell] or runs
    keys = 1000 * np.median(np.concatenate([run.key_poses for run in upright]))
    worst = 1000 * max(np.median(run.key_poses) for run in upright if len(run.key_poses))
    errors, lags = [run.error for run in upright], [1000 * run.lag for run in upright]
    return (
        f"{name}: {sum(run.fell for run in runs)} of {len(runs)} fell; "
        f"key poses {keys:.0f} ms from the beat (worst clip {worst:.0f}); "
        f"error {np.median(errors):.4f} rad rms (worst {max(errors):.4f}); "
        f"lag {np.median(lags):.0f} ms; tilt {max(run.tilt for run in upright):.2f} rad; "
        f"strayed {100 * max(run.strayed for run in upright):.0f} cm"
    )


def _cpu_seconds(who: int) -> float:
    return sum(resource.getrusage(who)[:2])


def main() -> None:
    """Print each clip's figures, and the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, nargs="+")
    parser.add_argument("--footwork", choices=("always", "never"), default="always")
    parser.add_argument("--real-time-factor", type=float, default=1.0, help="0 for no limit")
    parser.add_argument("--set", action="append", default=[], metavar="NODE.PARAMETER=VALUE")
    arguments = parser.parse_args()
    prepare_ros()
    with tempfile.TemporaryDirectory() as folder:
        factor, world = "<real_time_factor>{:g}<", Path(folder, "world.sdf")
        ours = shipped("config/gazebo_world.sdf").read_text()
        world.write_text(ours.replace(factor.format(1), factor.format(arguments.real_time_factor)))
        settings = read_settings(None, arguments.set)
        settings = settings.changed("choreographer", footwork=arguments.footwork)
        _measure(arguments.clips, settings.changed("gazebo_relay", gui=False, world=str(world)))


def _measure(clips: list[Path], settings: Settings) -> None:
    runs: defaultdict[str, list[Any]] = defaultdict(list)
    simulated = wall = show = 0.0
    for count, clip in enumerate(clips, 1):
        wall, show = wall - time.monotonic(), show - _cpu_seconds(resource.RUSAGE_SELF)
        plans, beats, states, torsos = _in_gazebo(clip, settings)
        wall, show = wall + time.monotonic(), show + _cpu_seconds(resource.RUSAGE_SELF)
        simulated += states[-1].time
        if not beats:
            print(f"{clip.name}: no beat was found")
            continue
        in_mujoco = _in_mujoco(plans, states[0].time, states[-1].time)
        for name, motion in (("Gazebo", (states, torsos)), ("MuJoCo", in_mujoco)):
            runs[name].append(judged(plans, beats, *motion))
            print(clip.name, _row(name, runs[name][-1:]), flush=True)
        if count % _REPORT_EVERY == 0 or count == len(clips):
            print(*(_row(f"Total in {name}", each) for name, each in runs.items()), sep="\n")
            print(
                f"Real-time factor {simulated / wall:.2f}, with the starts. CPU seconds for each "
                f"simulated one: Gazebo {_cpu_seconds(resource.RUSAGE_CHILDREN) / simulated:.2f}, "
                f"the show {show / simulated:.2f}",
                flush=True,
            )


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        main()
