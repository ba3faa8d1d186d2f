"""Real pyk4a playback into a compiled stand-in for the body tracker."""

from contextlib import closing

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.kinect import Kinect
from robot_dancer.settings import KinectSettings
from tests.support.bags import read_bag, seconds
from tests.support.kinect import build_tracker, two_people, write_recording
from tests.support.system import robot_dancer, wait_until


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
