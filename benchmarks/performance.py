"""Dance in the simulator to every clip, or mirror every take, and check the joint states."""

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from scipy.signal import find_peaks

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.chain import perform
from robot_dancer.chain.factories import make_choreographer
from robot_dancer.files import AudioFile, read_beats, read_body, read_skeleton
from robot_dancer.files.audio import AUDIO_SUFFIXES
from robot_dancer.robot import Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.settings import ChoreographerSettings
from robot_dancer.simulation.simulator import Simulator
from tests.support.poses import INDEX

# The whole body dances while each of these swings by so many radians within two seconds.
_PARTS = (
    (("HeadYaw", "HeadPitch"), 0.15),
    (("LShoulderPitch", "RShoulderPitch", "LShoulderRoll", "RShoulderRoll"), 0.3),
    (("LKneePitch", "RKneePitch"), 0.1),
    (("LHipRoll", "LHipPitch"), 0.07),
)
_WINDOW = round(2 / TICK)


def _to_music(clip: Path) -> Iterator[Trajectory]:
    with AudioFile(clip) as file:
        yield from (event for event in perform(file.blocks(1)) if isinstance(event, Trajectory))


def _mirroring(take: Path, beats: Floats) -> Iterator[Trajectory]:
    """The beats are the annotated ones, as most takes have no sound."""
    choreographer = make_choreographer(ChoreographerSettings(mode="mirror"))
    for frame in read_skeleton(take).frames():
        choreographer.see(frame)
    for count, time in enumerate(beats[beats > 0.3]):
        yield choreographer.process(
            Beat(time, time - 0.25, count, float(np.median(np.diff(beats))))
        )


def _simulate(plans: Iterable[Trajectory]) -> tuple[Floats, Floats, float, int]:
    """Return angles and speeds [ticks, 26], the farthest tilt, and the gate's objections."""
    robot, states, tilt = Simulator(read_body()), [], 0.0
    for plan in [*plans, None]:
        while robot.time < (plan.times[0] - TICK if plan else robot.follower.end):
            robot.advance_to(robot.time + TICK)
            states.append((robot.pose, robot.velocities))
            tilt = max(tilt, robot.tilt)
        if plan:
            robot.follow(plan)
    poses, speeds = np.array(states).reshape(-1, 2, 26).transpose(1, 0, 2)
    return poses, speeds, tilt, robot.follower.objections


def _share_danced(poses: Floats, seconds: float) -> float:
    starts = range(0, min(len(poses), round(seconds / TICK)) - _WINDOW, _WINDOW)
    swings = (np.ptp(poses[start : start + _WINDOW], axis=0) for start in starts)
    danced = (all(max(s[INDEX[j]] for j in part) > least for part, least in _PARTS) for s in swings)
    return sum(danced) / max(1, int(seconds / TICK / _WINDOW))


def main() -> None:
    """Print the figures over all the inputs."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", type=Path, nargs="+", help="sound files, or skeletons to mirror")
    parser.add_argument("--truth", type=Path, help="a folder of .beats; else beside each input")
    arguments = parser.parse_args()
    body, rows, errors = read_body(), [], []
    for path in arguments.inputs:
        beats = read_beats((arguments.truth or path.parent) / f"{path.stem}.beats")[:, 0]
        heard = path.suffix in AUDIO_SUFFIXES
        poses, speeds, tilt, objections = _simulate(
            _to_music(path) if heard else _mirroring(path, beats)
        )
        outside = np.maximum(poses - body.upper, body.lower - poses).max(initial=0)
        fastest = (abs(speeds) / body.speeds).max(initial=0)
        rows.append((_share_danced(poses, beats[-1]), tilt, outside, fastest, objections))
        keys = TICK * (1 + find_peaks(-np.linalg.norm(speeds, axis=1), prominence=1)[0])
        errors += list(abs(keys[(keys > 5) & (keys < beats[-1]), None] - beats).min(axis=1))
    shares, (_, tilt, outside, fastest, _) = np.array(rows)[:, 0], np.max(rows, axis=0)
    print(
        f"Whole body: for over a third of {np.sum(shares > 1 / 3)} of {len(rows)} inputs,", end=" "
    )
    print(f"over half of {np.sum(shares > 0.5)}, and at some time in {np.sum(shares > 0)}")
    print(f"Key poses: a median of {1000 * np.median(errors):.0f} ms from a true beat")
    print(
        f"At worst: tilt {tilt:.2f} rad, {outside:.3f} rad out of range, {fastest:.0%} of top speed"
    )
    print(f"The gate changed {np.sum(rows, axis=0)[4]:.0f} ticks")


if __name__ == "__main__":
    main()
