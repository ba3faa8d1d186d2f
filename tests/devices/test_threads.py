"""No thread dies unseen."""

import sys
import threading
from contextlib import closing

import pytest
from PIL import Image

from robot_dancer import RobotDancerError
from robot_dancer.devices.camera import live
from robot_dancer.devices.camera.video import Shot
from robot_dancer.devices.source import LiveSource
from robot_dancer.settings import CameraSettings
from tests.support.pulse import Pulse
from tests.support.system import finish, process, wait_until


class Faulty(LiveSource):
    """A driver with a bug that strikes while `broken` is set."""

    def __init__(self, *, broken):
        self.broken = broken
        super().__init__("Theremin 1")

    def _capture(self):
        while not self.broken:
            self._opened()
            if self._closing.wait(0.01):
                return
        raise ValueError("cannot reshape\nthe array")


def test_a_bug_in_a_capture_is_named_and_the_capture_is_tried_again():
    with closing(Faulty(broken=False)) as source:
        source.broken = True
        trouble = wait_until(lambda: source.trouble, "the trouble")
        assert trouble.startswith("Theremin 1: failed unexpectedly (ValueError: cannot reshape the")
        source.broken = False
        wait_until(lambda: not source.trouble, "the recovery")


def test_a_bug_at_the_start_is_one_line():
    with pytest.raises(RobotDancerError, match="ValueError"):
        Faulty(broken=True)


def test_a_bug_in_one_picture_is_named_and_the_next_picture_is_used():
    def bad_picture():
        raise ValueError("no such mode")

    with closing(live.LivePoses(CameraSettings())) as poses:
        poses.offer(Shot(0.0, bad_picture))
        assert "no such mode" in wait_until(lambda: poses.trouble, "the trouble")
        poses.offer(Shot(1.0, lambda: Image.new("RGB", (64, 48))))
        wait_until(lambda: not poses.trouble, "the recovery")
        assert poses.picture() is not None


def test_models_that_must_be_fetched_hold_nothing_up(monkeypatch):
    arrived, estimator = threading.Event(), live.PoseEstimator
    monkeypatch.setattr(live, "must_be_fetched", lambda _: True)
    monkeypatch.setattr(live, "PoseEstimator", lambda own: arrived.wait() and estimator(own))
    with closing(live.LivePoses(CameraSettings(), wait_for_models=False)) as poses:
        poses.offer(Shot(0.0, lambda: Image.new("RGB", (64, 48))))
        assert (poses.is_fetching, poses.picture(), poses.read()) == (True, None, [])
        arrived.set()
        wait_until(lambda: poses.picture() is not None, "the first picture")
        assert not poses.is_fetching


# PortAudio lists its devices once, so it gets a process of its own.
PLAY = """
import itertools, time
import numpy as np
from robot_dancer.audio import AudioBlock
from robot_dancer.devices.speaker import Speaker
from robot_dancer.devices.speaker_voice import SpeakerVoice

speaker, voice = Speaker(16000, 1), SpeakerVoice(time.monotonic, 0.0)
speaker.play(itertools.repeat(AudioBlock(0, 16000, np.zeros(640, np.float32))))
time.sleep(0.5)
print(repr(speaker.trouble + voice.trouble), flush=True)
for _ in range(1200):
    if not (speaker.trouble and voice.trouble):
        time.sleep(0.05)
speaker.close()
voice.close()
print(speaker.trouble, voice.trouble, sep="\\n", flush=True)
"""


def test_the_song_and_the_voice_say_that_their_device_has_gone():
    with Pulse() as pulse, process(sys.executable, "-c", PLAY, env=pulse.env) as player:
        assert player.stdout.readline() == "''\n"
        pulse.stop()
        status, output, _ = finish(player)
    assert (status, output.count("the sound device has gone")) == (0, 2)
