"""Real pyk4a playback into a compiled stand-in for the body tracker."""

import ctypes.util
import re
import time
from contextlib import closing

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices import checks, latency
from robot_dancer.devices.kinect import Kinect
from robot_dancer.settings import KinectSettings
from robot_dancer.skeleton import SkeletonFrame
from tests.support.bags import read_bag, seconds
from tests.support.kinect import (
    Camera,
    build_tracker,
    start_the_real_depth_engine,
    two_people,
    write_recording,
)
from tests.support.system import lacking, robot_dancer, wait_until


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinect")
    return {
        "library": str(build_tracker(folder)),
        "recording": str(write_recording(folder / "take.mkv", two_people(90))),
    }


def test_the_one_who_dances_is_followed_in_metres_with_y_up(files):
    with closing(Kinect(KinectSettings(**files))) as kinect:
        wait_until(lambda: kinect.ended or kinect.trouble, "the recording to end")
        frames = kinect.read()
        assert kinect.trouble == ""
    last = frames[-1]
    assert (frames[0].body_id, last.body_id, last.time) == (7, 9, pytest.approx(89 / 30, abs=1e-4))
    assert last.positions[0] == pytest.approx(
        [0.1, 0.5 - 0.15 * np.sin(89 * np.pi / 7.5), -2], abs=0.002
    )
    nose = last.joints.index("nose")
    assert (np.isnan(last.positions[nose]).all(), last.confidences[[0, nose]].tolist()) == (
        True,
        [1, 0],
    )


@pytest.mark.long
def test_run_plays_a_recording_in_step_with_the_song(files, tmp_path):
    options = [
        "--skeleton",
        files["recording"],
        "--set",
        f"kinect.library={files['library']}",
        "--record",
        tmp_path / "bag",
    ]
    assert (
        robot_dancer("run", "--audio", "built-in", "--robot", "none", "--seconds", 3, *options)[0]
        == 0
    )
    bag = read_bag(tmp_path / "bag")
    assert seconds(bag["/skeleton"][30].header.stamp, bag["/song_start"][0]) == pytest.approx(
        1, abs=0.04
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"recording": "", "device": 9}, "Kinect 9: is not connected"),
        ({"recording": "gone.mkv"}, "gone.mkv: no such file"),
        ({"recording": __file__}, "not a Kinect recording"),
        ({"library": "libgone.so"}, "install the Azure Kinect Body Tracking SDK"),
        ({"mode": "tensorrt"}, "did not start on tensorrt"),
    ],
)
def test_what_is_missing_is_named(files, change, words):
    with pytest.raises(RobotDancerError, match=words):
        Kinect(KinectSettings(**files | change))


def test_a_slow_tracker_is_given_the_newest_capture_and_is_reported(files, monkeypatch):
    camera = Camera(monkeypatch, files["recording"])
    camera.loops = True
    with closing(Kinect(KinectSettings(library=files["library"], mode="cpu"))) as kinect:
        wait_until(lambda: kinect.warning, "enough frames")
        stamps, age = [frame.time for frame in kinect.read()], kinect.timing.age
    # Tracking takes 0.1 s. If it were given the oldest capture, none would be skipped at first.
    assert age > 0.1
    assert np.diff(np.unique(stamps))[0] > 1.5 / 30
    assert re.search(r"only \d+ frames a second on cpu", kinect.warning)
    assert (camera.held_the_gil, camera.is_open) == (False, False)


def test_body_tracking_sdk_1_0_is_refused_before_it_can_crash(files, tmp_path):
    options = [
        f"kinect.library={build_tracker(tmp_path, '1.0')}",
        f"kinect.recording={files['recording']}",
    ]
    status, output, _ = robot_dancer("doctor", "kinect", "--set", options[0], "--set", options[1])
    assert status == 1
    assert "is Body Tracking SDK 1.0, which would crash; install 1.1" in output


@pytest.mark.parametrize(
    ("display", "words"),
    [("", "error 204: it needs a display"), ("none", "needs OpenGL 4.4 on display none")],
)
def test_a_depth_engine_that_cannot_start_is_named(files, monkeypatch, display, words):
    if not ctypes.util.find_library("GL"):
        lacking("libgl1")
    monkeypatch.setenv("DISPLAY", display)
    camera = Camera(monkeypatch, files["recording"])
    camera.start_failure = start_the_real_depth_engine
    with pytest.raises(RobotDancerError, match=words):
        Kinect(KinectSettings(library=files["library"]))
    assert not camera.is_open


@pytest.mark.parametrize(
    ("change", "words"), [({"busy": True}, "other programs"), ({"start_failure": int}, "power")]
)
def test_other_failures_to_start_are_not_blamed_on_the_display(files, monkeypatch, change, words):
    monkeypatch.setenv("DISPLAY", "none")
    vars(Camera(monkeypatch, files["recording"])).update(change)
    with pytest.raises(RobotDancerError, match=words):
        Kinect(KinectSettings(library=files["library"]))


def striking(strokes):
    """A hand that is lowest at each stroke, falls faster than it rises, and is seen with noise."""
    times, noise = np.arange(0, 12, 1 / 30), np.random.default_rng(0)
    phases = np.interp(times, strokes, np.arange(len(strokes))) % 1
    heights = 0.3 * np.sin(np.pi * phases**1.2) + noise.normal(0, 0.004, len(times))
    return [
        SkeletonFrame(time, ("nose", "hand"), np.array([[np.nan] * 3, [0, height, 2]]))
        for time, height in zip(times, heights, strict=True)
    ]


@pytest.mark.parametrize("delay", [0.0, 0.09, 0.3])
def test_the_latency_is_found_from_someone_who_keeps_time_as_people_do(delay):
    clicks = 0.6 * np.arange(1, 19)
    strokes = clicks + delay + np.random.default_rng(1).normal(0, 0.025, len(clicks))
    assert latency.stroke_delay(striking(strokes), clicks) == pytest.approx(delay, abs=0.025)


@pytest.mark.parametrize("frames", [[], striking([0, 1000]), striking(0.47 * np.arange(30))])
def test_no_latency_is_given_for_nobody_a_statue_or_another_tempo(frames):
    with pytest.raises(RobotDancerError, match="saw nobody keep time"):
        latency.stroke_delay(frames, 0.6 * np.arange(1, 19))


def test_doctor_plays_clicks_and_times_the_camera_against_them(files, monkeypatch, tmp_path):
    def bouncing():
        for number in range(180):
            height = 150 * np.cos(2 * np.pi * number / 30 / 0.6)  # y is down: lowest at the start
            yield {1: np.tile([0, height, 2000, 2], (32, 1))}

    camera = Camera(monkeypatch, write_recording(tmp_path / "bounce.mkv", bouncing()))

    class Speaker:
        def __init__(self, *_):
            self.close = lambda: None

        def play(self, blocks):
            """Sound each click 0.12 s before the camera shows a stroke."""
            assert [block.end for block in blocks] == pytest.approx([0.6] * 4)
            return (camera.started - 0.12 - time.monotonic()) % 0.6

    for name, value in {"Speaker": Speaker, "_CLICKS": 4, "_COUNT_IN": 1}.items():
        monkeypatch.setattr(latency, name, value)
    settings = KinectSettings(library=files["library"], latency=0.5)
    found = checks.check_kinect(settings, measure=True).summary
    assert re.match(r"tracking a dancer, \d+ frames a second, \d+ ms old", found)
    assert float(found.split()[-1]) == pytest.approx(0.12, abs=0.02)
