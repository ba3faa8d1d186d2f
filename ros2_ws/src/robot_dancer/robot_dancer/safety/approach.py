"""The way to a trajectory of one point, which says where to be but not how to get there."""

import math

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.segment import PEAK_SPEED, Segment
from robot_dancer.robot.trajectory import MAX_SECONDS, TICK, Trajectory

_LEG_SPEED, _OTHER_SPEED = 0.4, 1.5
"""Top rad/s of an approach: slow enough to stop dead, and to keep the balance."""
_SHORTEST = 0.3
"""Seconds that even a short way takes, so that it starts without a jolt."""
_MOST_POINTS = 500
"""Points that describe an approach closely enough, however long it takes."""


def approach(body: Body, time: float, before: Floats, pose: Floats, goal: Trajectory) -> Trajectory:
    """Return a smooth way to a goal's one point, arriving at its time as ros2_control would.

    A point that is due too soon, or already past, is reached as soon as is comfortable.

    Args:
        body: The robot.
        time: When the robot is at `pose`.
        before: Its pose a TICK earlier.
        pose: Where the way starts.
        goal: A trajectory of one point.
    """
    key, at_rest = np.clip(goal.poses[0], body.lower, body.upper), np.zeros_like(pose)
    needed = PEAK_SPEED * (abs(key - pose) / np.where(body.is_leg, _LEG_SPEED, _OTHER_SPEED)).max()
    seconds = min(max(goal.times[0] - time, needed, _SHORTEST), MAX_SECONDS - TICK)
    times = time + np.linspace(0, seconds, min(math.ceil(seconds / TICK), _MOST_POINTS) + 1)
    poses = Segment(time, time + seconds, pose, key, at_rest).at(times)
    braking = Segment(
        time, time + _SHORTEST, at_rest, at_rest, at_rest, (time, at_rest, (pose - before) / TICK)
    )
    poses += braking.at(times)
    poses[-1] = goal.poses[0]  # as asked, so that the gate can say what is out of range
    return Trajectory(times, poses)
