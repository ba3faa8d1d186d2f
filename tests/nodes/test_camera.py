import io
import signal
import time

import numpy as np
import pytest
from PIL import Image

from robot_dancer.routes import TOPICS
from robot_dancer.synthetic.song import RATE
from tests.support.bags import read_bag
from tests.support.filmed_dancer import RED, dance, photograph, write_film
from tests.support.system import finish, robot_dancer
from tests.support.webcam import Webcam

TIMES, POSES = dance(1)


@pytest.fixture(scope="module")
def pictures():
    """One second, which loops."""
    return [photograph([(pose, RED)]) for pose in POSES]


def skeletons(probe, count):
    """Wait for new ones."""
    heard = probe.heard["skeleton"]
    heard.clear()
    probe.wait(lambda: len(heard) >= count, "skeletons")
    return [probe.codec.decode("skeleton", message) for message in heard]


def assert_stamped_when_taken(frames, start):
    """The stamps fall on the pictures' times, and the hands are where they were at those."""
    numbers = np.array([30 * (frame.time - start) for frame in frames])
    assert abs(numbers - numbers.round()).max() < 0.15
    found = np.array([frame.positions[2, 1] - frame.positions[8, 1] for frame in frames])
    truth = POSES[:, 2, 1] - POSES[:, 8, 1]
    errors = [(found - truth[(numbers.round().astype(int) + n) % 30]).std() for n in (-1, 0, 1)]
    assert np.argmin(errors) == 1


def test_a_webcam_that_is_absent_busy_or_unplugged_is_named_and_picked_up(
    probe, pictures, tmp_path
):
    webcam = Webcam(tmp_path)
    webcam.show([photograph([])])
    probe.listen("skeleton")
    node = probe.start("camera", source=webcam.source, env=webcam.env)
    probe.wait_for_status("camera", "is not connected")
    webcam.busy.touch()
    webcam.plug()
    probe.wait_for_status("camera", "is busy")
    webcam.busy.unlink()
    probe.wait_for_status("camera", "nobody is in view")
    assert not probe.heard["skeleton"]
    webcam.show(pictures)
    assert_stamped_when_taken(skeletons(probe, 40), probe.now() - time.monotonic())
    webcam.unplug()
    probe.wait_for_status("camera", "plug it in")
    webcam.plug()
    assert skeletons(probe, 5)
    status, _, errors = finish(node, signal.SIGINT)
    assert status == 0
    assert errors.count("\n") <= 5, errors


def test_a_video_starts_with_the_song(probe, pictures, tmp_path):
    film = write_film(tmp_path / "a.mkv", pictures * 6, np.arange(180) / 30)
    probe.listen("skeleton")
    probe.start("camera", source=film)
    song_start = probe.offer("song_start")
    probe.wait_for_status("camera")
    assert not probe.heard["skeleton"]
    song_start.publish(probe.codec.stamp(start := probe.now() + 0.2))
    frames = skeletons(probe, 20)
    assert start - 0.01 < frames[0].time < frames[-1].time < probe.now()
    assert_stamped_when_taken(frames, start)


@pytest.mark.parametrize("topic", ["image", "image/compressed"])
@pytest.mark.long
def test_an_image_topic_gives_skeletons_with_its_stamps(probe, pictures, topic):
    jpeg = io.BytesIO()
    Image.fromarray(pictures[0]).save(jpeg, "JPEG")
    size = {"width": 640, "height": 480, "step": 1920}
    fields = {
        "image": {"encoding": "bgr8", "data": pictures[0][..., ::-1].ravel(), **size},
        "image/compressed": {"format": "jpeg", "data": np.frombuffer(jpeg.getvalue(), np.uint8)},
    }[topic]
    probe.listen("skeleton")
    probe.start("camera", source=f"camera:{topic}", latency=0.25)
    publisher, taken = probe.offer(topic), probe.now() - 5
    image = probe.codec.make(TOPICS[topic].type, header=probe.codec.header(taken), **fields)
    probe.wait(lambda: probe.heard["skeleton"] or publisher.publish(image), "a skeleton")
    frame = probe.codec.decode("skeleton", probe.heard["skeleton"][0])
    assert frame.time == pytest.approx(taken - 0.25, abs=1e-4)
    assert frame.positions[2, 1] > frame.positions[8, 1] + 0.2
    assert not TOPICS[topic].recorded


@pytest.mark.long
def test_the_demo_records_a_videos_skeletons_and_no_picture(pictures, song, tmp_path):
    times, sound = np.arange(30) / 10, (song.samples[: 3 * RATE], RATE)
    clip = write_film(tmp_path / "clip.mp4", pictures[::3] * 3, times, sound=sound)
    options = ["--skeleton", clip, "--mode", "mix", "--headless", "--record", tmp_path / "bag"]
    status, _, errors = robot_dancer("demo", clip, *options)
    assert status == 0, errors
    bag = read_bag(tmp_path / "bag")
    assert not any("image" in topic for topic in bag)
    start = bag["/song_start"][0]
    stamps = [message.header.stamp for message in bag["/skeleton"]]
    seconds = np.array([s.sec - start.sec + (s.nanosec - start.nanosec) / 1e9 for s in stamps])
    assert abs(seconds[:, None] - times).min(axis=1).max() < 0.005
