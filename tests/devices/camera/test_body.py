"""Rendered films of a known motion, through the real models."""

import numpy as np
import pytest
from PIL import Image

from robot_dancer.devices.camera import PoseEstimator
from robot_dancer.settings import CameraSettings
from robot_dancer.skeleton.landmarks import ANKLE, ELBOW, HIP, KNEE, SHOULDER, WRIST, landmarks_of
from tests.support.filmed_dancer import GREEN, RED, View, dance, photograph

STANDING = dance(1)[1][7]
VIEW = View()


def watch(scenes, view=VIEW, step=1 / 30, flip=1, **settings):
    estimator = PoseEstimator(CameraSettings(**settings))
    pictures = (Image.fromarray(photograph(people, view)[:, ::flip]) for people in scenes)
    return [estimator.process(picture, n * step) for n, picture in enumerate(pictures)]


def points(frames):
    return np.array([landmarks_of(frame.joints, frame.positions) for frame in frames])


def at(x, z=0.0):
    return STANDING + np.array([x, 0, z])


def test_the_bounce_and_the_travel_are_recovered_in_metres_and_without_lag():
    times, truth = dance(3)
    truth = truth + np.outer(times - 1.5, (0.4, 0, 0.3))[:, None]
    found = points(watch([(pose, RED)] for pose in truth))
    true_trunk, trunk = (p[:, [0, 3, 6, 9]].mean(axis=1) for p in (truth, found))
    assert trunk[-1] - trunk[0] == pytest.approx(true_trunk[-1] - true_trunk[0], abs=0.2)
    rise, true_rise = np.diff(trunk[:, 1]), np.diff(true_trunk[:, 1])
    fits = [np.corrcoef(np.roll(true_rise, lag), rise)[0, 1] for lag in (-1, 0, 1)]
    assert fits[1] == max(fits) > 0.9
    assert rise.std() == pytest.approx(true_rise.std(), rel=0.25)


@pytest.mark.parametrize("mirrored", [False, True])
def test_left_is_the_dancers_left(mirrored):
    waving = STANDING.copy()
    waving[1:3] = (0.44, 1.5, 0), (0.5, 1.76, 0)
    frame = watch([[(waving, RED)]] * 3, flip=-1 if mirrored else 1, mirrored=mirrored)[-1]
    joints = dict(zip(frame.joints, frame.positions, strict=True))
    assert joints["left_wrist"][1] > joints["head"][1] > joints["right_wrist"][1]
    assert joints["left_hip"][0] > joints["right_hip"][0]
    assert joints["right_wrist"][2] > joints["right_elbow"][2] + 0.1


def test_from_the_waist_up_the_arms_are_seen_and_the_legs_are_not():
    truth = dance(1)[1]
    frames = watch(([(pose, RED)] for pose in truth), View(span=1, level=1.5, distance=1.1))
    found, confidences = points(frames), np.array([frame.confidences for frame in frames])
    for part in (KNEE, ANKLE):
        assert np.isnan(found[:, part]).all()
        assert not confidences[:, part].any()
    assert confidences[:, SHOULDER].min() > 0.6
    assert np.isfinite(found[:, ELBOW]).mean() > 0.9
    heights = [pose[:, SHOULDER, 1].mean(axis=1) for pose in (truth, found)]
    assert np.corrcoef(*heights)[0, 1] > 0.9


def test_a_covered_arm_is_less_sure_than_one_in_plain_view():
    hanging = STANDING.copy()
    hanging[ELBOW], hanging[WRIST] = (
        hanging[SHOULDER] - (0, 0.28, 0),
        hanging[SHOULDER] - (0, 0.54, 0),
    )
    left_side_away = hanging[:, ::-1] * (1, 1, -1)
    left, right = watch([[(left_side_away, RED)]] * 3)[-1].confidences[ELBOW]
    assert left < 0.4 < 0.7 < right


def test_someone_small_in_a_wide_picture_is_found():
    frames = watch([[(at(2.5), RED)]] * 12, View(960, 540, span=5, distance=8))
    assert frames[-1]


def test_it_stays_with_the_nearer_of_two_while_the_other_walks_past_in_front():
    places = np.linspace(-1.2, 1.2, 40)
    scenes = [[(at(0), RED), (at(-1.1, -1.5), GREEN)]] * 2
    scenes += [[(at(0), RED), (at(x, 0.4), GREEN)] for x in places]
    frames = watch(scenes, step=0.1)
    assert frames[0].body_id == frames[-1].body_id
    assert abs(points([frames[0], *frames[-5:]])[:, HIP, 0].mean(axis=1)).max() < 0.15


def test_a_dancer_who_leaves_is_waited_for_then_replaced_and_then_taken_back():
    dancer, other = (at(-0.7), RED), (at(0.8), GREEN)
    scenes = [[]] * 2 + [[dancer]] * 4 + [[other]] * 12 + [[dancer, other]] * 6
    frames = watch(scenes, step=0.3)
    ids = [frame and frame.body_id for frame in frames]
    assert ids[:2] == [None] * 2
    assert ids[6:11] == [None] * 5
    assert ids[5] == ids[-1] != ids[17]
    assert points([frames[5], frames[17], frames[-1]])[:, HIP, 0].mean(axis=1) == pytest.approx(
        [-0.7, 0.8, -0.7], abs=0.2
    )


def test_a_change_of_light_loses_no_picture():
    frames = watch([[(STANDING, RED)]] * 3 + [[(STANDING, GREEN)]] * 8, step=5)
    assert {frame.body_id for frame in frames} == {frames[0].body_id}
