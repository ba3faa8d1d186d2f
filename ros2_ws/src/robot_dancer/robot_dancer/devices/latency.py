"""Measure how late the microphone hears and the robot moves."""

import time
from contextlib import closing

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.devices.microphone import Microphone
from robot_dancer.devices.nao import Nao
from robot_dancer.devices.speaker import Speaker
from robot_dancer.errors import RobotDancerError
from robot_dancer.robot import Trajectory
from robot_dancer.robot.nao import JOINTS, STAND

_PLAYING_RATE = 48_000
_SWEEP_SECONDS = 0.8
_LEAST_PROMINENCE = 12
_HEAD = JOINTS.index("HeadYaw")


def _sweep(rate: int) -> Floats:
    times = np.arange(int(_SWEEP_SECONDS * rate)) / rate
    return np.asarray(
        0.3 * np.sin(2 * np.pi * (300 + 1800 * times) * times) * np.hanning(len(times))
    )


def audio_latency(microphone: Microphone) -> float:
    """Play a sweep, and return the seconds from when it should sound to its stamp.

    That includes whatever delay the loudspeaker does not report, so it is an upper bound.
    """
    from scipy.signal import correlate

    with closing(Speaker(_PLAYING_RATE, 1)) as speaker:
        time.sleep(1)  # lets the stamps settle
        microphone.read()
        samples = np.pad(_sweep(_PLAYING_RATE), (0, _PLAYING_RATE))
        sounded = speaker.play([AudioBlock(0, _PLAYING_RATE, samples)]) + time.monotonic()
        time.sleep(sounded - time.monotonic() + _SWEEP_SECONDS + 1)
    blocks = microphone.read()
    if sum(len(block.samples) / block.rate for block in blocks) > 2 * _SWEEP_SECONDS:
        heard, rate = np.concatenate([block.samples[:, 0] for block in blocks]), blocks[0].rate
        match = abs(correlate(heard, _sweep(rate), "valid"))
        if match.max() > _LEAST_PROMINENCE * match.mean():
            return float(blocks[-1].end - (len(heard) - match.argmax()) / rate - sounded)
    raise RobotDancerError("microphone: did not hear the sweep; turn the loudspeaker up")


def robot_latency(nao: Nao) -> float:
    """Shake the head, and return the seconds by which its sensor trails the plan."""
    seconds = np.arange(0, 4.01, 0.02)
    poses = np.tile(STAND, (len(seconds), 1))
    poses[:, _HEAD] = 0.5 * np.sin(np.pi * seconds) * np.sin(np.pi * seconds / 4)
    plan, readings = Trajectory(time.monotonic() + 1 + seconds, poses), {}
    nao.follow(plan)
    while time.monotonic() < plan.times[-1] + 0.5:
        if joints := nao.joints:
            readings[joints[0]] = joints[1][_HEAD]
        time.sleep(0.01)
    times, angles = np.array(list(readings)), np.array(list(readings.values()))
    if nao.trouble or len(angles) < 8 or np.ptp(angles) < 0.3:
        raise RobotDancerError(nao.trouble or "NAO: its head did not move; check that it is free")
    lags = np.arange(-0.1, 0.7, 0.002)
    misfits = [np.sum((plan.at(times - lag)[:, _HEAD] - angles) ** 2) for lag in lags]
    return float(lags[np.argmin(misfits)])
