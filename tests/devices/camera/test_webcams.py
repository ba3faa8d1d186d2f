"""Finding a webcam, and losing it. FFmpeg's own V4L2 driver opens the stand-ins."""

import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest

from robot_dancer.devices.camera import drivers
from robot_dancer.settings import CameraSettings
from tests.support.system import process
from tests.support.webcam import Webcam

# For each source that it is given: open it, unless it is open, and say how bright a picture is.
# An empty line has it watch until something goes wrong.
WATCHER = """
import faulthandler, sys
from robot_dancer import RobotDancerError
from robot_dancer.devices.camera import webcam
from robot_dancer.settings import CameraSettings

faulthandler.dump_traceback_later(240, exit=True)  # a hang must fail, and say where
webcam._LOST_AFTER, webcam._TIME_TO_CLOSE, shots = float(sys.argv[1]), 0.2, None
for source in map(str.strip, sys.stdin):
    try:
        if not source:
            for shot in shots:
                pass
        if shots:
            shots.close()
        shots = webcam.webcam_shots(CameraSettings(source=source))
        print(round(next(shots).picture().getpixel((0, 0))[1], -1), flush=True)
    except RobotDancerError as error:
        print(error, flush=True)
"""


def grey_webcam(folder, number, grey):
    webcam = Webcam(folder, number)
    webcam.show([np.full((480, 640, 3), grey, np.uint8)])
    return webcam


@contextmanager
def watcher(webcam, lost_after=60):
    options = {"env": webcam.env, "stdin": subprocess.PIPE, "stderr": None}
    with process(sys.executable, "-c", WATCHER, lost_after, **options) as child:

        def ask(source):
            print(source, file=child.stdin, flush=True)
            return child.stdout.readline().strip()

        yield ask


def test_webcams_are_found_by_place_or_name_and_metadata_nodes_are_not(tmp_path):
    dark, bright = grey_webcam(tmp_path, 2, 50), grey_webcam(tmp_path, 10, 200)
    with watcher(dark) as ask:
        assert ask("camera") == "none is connected; plug one in"
        bright.plug()
        dark.plug()
        assert [ask(f"camera{name}") for name in ("", ":0", ":c921")] == ["50"] * 3
        assert [ask(f"camera:{name}") for name in ("1", "925", "/dev/video10")] == ["200"] * 3
        for absent in ("camera:Brio", "camera:2"):
            assert ask(absent).endswith("use one of 0 (Stand-in C921), 1 (Stand-in C925)")
        assert "gives no pictures" in ask("camera:/dev/video3")

        dark.forbid()
        assert ask("camera") == "200"
        assert "usermod -aG video" in ask("camera:C921")
        bright.forbid()
        for source in ("camera", "camera:/dev/video2"):
            assert ask(source).startswith("may not be opened; run `sudo usermod -aG video")


@pytest.mark.parametrize("silence", ["polls", "blocks"])
def test_a_webcam_that_goes_without_a_word_is_missed_and_opened_again(tmp_path, silence):
    webcam = grey_webcam(tmp_path, 0, 50)
    (tmp_path / silence).touch()
    webcam.plug()
    with watcher(webcam, lost_after=1.5) as ask:
        assert ask("camera") == "50"
        webcam.unplug()
        assert "has stopped sending pictures" in ask("")
        webcam.plug()
        assert ask("camera") == "50"


# Linux's FFmpeg has neither of the other drivers. These texts follow the format strings of
# libavdevice's avfoundation.m and dshow.c, and so test only our reading of them.


def test_a_macs_screens_and_microphones_are_not_cameras():
    log = (
        "AVFoundation video devices:\n[0] FaceTime HD Camera\n[1] C920 [2]\n[2] Capture screen 0\n"
        "AVFoundation audio devices:\n[0] MacBook Air Microphone\n"
    )
    assert drivers.avfoundation_webcams(log) == [("0", "FaceTime HD Camera"), ("1", "C920 [2]")]


def test_a_mac_is_asked_for_the_greatest_rate_of_the_nearest_mode():
    log = (
        "Selected framerate (10.000000) is not supported by the device.\nSupported modes:\n"
        "  1280x720@[1.000000 10.000000]fps\n  640x480@[1.000000 60.000000]fps\n"
        "  640x480@[10.000000 29.970030]fps\n"
    )
    mode = drivers.nearest_mode(log, CameraSettings(frame_rate=10))
    assert mode == {"video_size": "640x480", "framerate": "29.970030"}
    assert drivers.nearest_mode("Invalid device index\n", CameraSettings()) is None


def test_windows_lists_its_cameras_with_or_without_a_microphone():
    cameras = (
        '"C920" (video)\n  Alternative name "@device_pnp_a"\n'
        '"Off (video)" (none)\n  Alternative name "@device_sw_b"\n'
        '"C920" (audio, video)\n  Alternative name "@device_pnp_c"\n'
    )
    for rest in (
        "Could not enumerate audio only devices (or none found).\n",
        '"Microphone (video kit)" (audio)\n  Alternative name "@device_cm_d"\n',
    ):
        found = drivers.dshow_webcams(cameras + rest)
        assert found == [("video=@device_pnp_a", "C920"), ("video=@device_pnp_c", "C920")]
