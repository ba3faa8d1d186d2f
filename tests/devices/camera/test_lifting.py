"""The filters alone, on exact landmarks with faults put in."""

import numpy as np
import pytest

from robot_dancer.devices.camera.blazepose import Crop, Landmarks
from robot_dancer.devices.camera.lifting import Lifter
from tests.support.filmed_dancer import View, dance

BLAZEPOSE = [11, 13, 15, 23, 25, 27, 12, 14, 16, 24, 26, 28]
LEFT_ELBOW, LEFT_WRIST = 1, 2
VIEW = View(distance=12)


def forearm_depths(poses, errors):
    """Return how far the left wrist is before its elbow, when the model adds errors to that."""
    lifter, depths = Lifter(np.degrees(2 * np.arctan(320 / VIEW.camera.focal))), []
    for number, (pose, error) in enumerate(zip(poses, errors, strict=True)):
        body = np.tile(pose[12], (33, 1))
        body[BLAZEPOSE] = pose[:12]
        world = (body - body[23:25].mean(axis=0)) * (1, -1, -1)
        world[15, 2] -= error
        pixels, sure = VIEW.camera.project(body)[:, :2], np.ones(33)
        seen = Landmarks(pixels, world, sure, sure, Crop(0, 0, 1))
        positions, _ = lifter.lift(seen, (640, 480), number / 30)
        depths.append(positions[LEFT_WRIST, 2] - positions[LEFT_ELBOW, 2])
    return np.array(depths)


def bending(angles):
    poses = np.tile(dance(1)[1][0], (len(angles), 1, 1))
    forearms = 0.26 * np.column_stack([0 * angles, -np.cos(angles), np.sin(angles)])
    poses[:, LEFT_WRIST] = poses[:, LEFT_ELBOW] + forearms
    return poses, forearms[:, 2]


def test_a_spike_in_depth_is_dropped():
    poses, truth = bending(np.full(30, 0.3))
    assert forearm_depths(poses, 0.3 * (np.arange(30) == 20)) == pytest.approx(truth, abs=0.02)


def test_a_still_arm_is_smoothed_and_a_swinging_one_does_not_lag():
    noise = np.random.default_rng(0).normal(0, 0.03, 90)
    assert forearm_depths(bending(np.full(90, 0.2))[0], noise)[10:].std() < 0.6 * noise.std()
    poses, truth = bending(0.9 + 0.6 * np.sin(np.arange(90) / 30 * 2 * np.pi * 2))
    found = forearm_depths(poses, 0 * noise)
    assert abs(found - truth).mean() < abs(found - np.roll(truth, 1)).mean()


def test_a_bones_length_corrects_a_depth_that_is_too_short():
    poses, truth = bending(
        np.concatenate([np.zeros(60), np.linspace(0, 1.4, 15), np.full(15, 1.4)])
    )
    assert forearm_depths(poses, -0.4 * truth)[-1] == pytest.approx(truth[-1], abs=0.04)
