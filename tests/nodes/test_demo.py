import io
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from robot_dancer.files.messages import TOPICS
from tests.support.bags import read_bag
from tests.support.pulse import Pulse
from tests.support.system import (
    PATIENCE,
    ROBOT_DANCER,
    assert_one_line,
    finish,
    process,
    require,
    robot_dancer,
    wait_until,
)


def test_the_demo_dances_records_every_topic_and_sums_up(tmp_path):
    status, output, _ = robot_dancer(
        "demo", "--headless", "--seconds", 7, "--record", tmp_path / "bag"
    )
    assert status == 0
    assert all(words in output for words in ("at 112 BPM", "C:maj", "7.0 s", "upright")), output
    bag = read_bag(tmp_path / "bag")
    assert set(bag) == {"/" + topic.lstrip("/") for topic in TOPICS}
    assert np.ptp([state.position for state in bag["/joint_states"]], axis=0).max() > 0.8


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_the_bag_is_readable_however_the_demo_is_stopped(tmp_path, stop):
    storage = tmp_path / "bag" / "bag_0.mcap"
    with process(ROBOT_DANCER, "demo", "--headless", "--record", storage.parent) as demo:
        wait_until(lambda: storage.exists() and storage.stat().st_size > 300_000, "a recording")
        status, output, errors = finish(demo, stop)
    assert len(read_bag(storage.parent)["/audio"]) > 25
    if stop == signal.SIGINT:
        assert (status, "Beats" in output, "Traceback" in errors) == (0, True, False)


def test_bad_input_gets_one_line(tmp_path):
    assert_one_line(robot_dancer("demo", "gone.ogg", "--headless"), "gone.ogg")
    (tmp_path / "precious").write_text("data")
    assert_one_line(robot_dancer("demo", "--headless", "--record", tmp_path), "exists already")


@pytest.fixture
def page():
    flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=require("chromium", "chromium"), args=flags
        )
        page = browser.new_page(viewport={"width": 800, "height": 450})
        page.set_default_timeout(PATIENCE * 1000)
        page.route(
            lambda url: "127.0.0.1" not in url and url.startswith("http"),
            lambda route: route.abort(),
        )
        yield page
        browser.close()


def orange_parts(page):
    pixels = np.array(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), dtype=int)[:, 320:]
    return (pixels[..., 0] > 150) & (pixels[..., 0] - pixels[..., 2] > 80)


def test_the_song_is_heard_and_the_page_shows_the_robot_moving(page):
    with Pulse() as pulse, process(ROBOT_DANCER, "demo", env=pulse.env) as demo:
        url = demo.stdout.readline().split()[-1]
        assert url.startswith("http://127.0.0.1:")
        record = [
            "parec",
            "--format=float32le",
            "--channels=1",
            "--rate=8000",
            "--latency-msec=100",
        ]
        with process(*record, env=pulse.env, text=False, stderr=subprocess.DEVNULL) as microphone:
            wait_until(
                lambda: np.frombuffer(microphone.stdout.read(8000), np.float32).std() > 0.01,
                "sound",
            )
        page.goto(url)
        expect(page.locator("input[value$=' BPM']")).to_be_visible(timeout=PATIENCE * 1000)
        wait_until(lambda: orange_parts(page).sum() > 300, "the robot")
        first = orange_parts(page)
        wait_until(lambda: (orange_parts(page) != first).sum() > 300, "the robot to move")
        assert finish(demo, signal.SIGINT)[0] == 0
