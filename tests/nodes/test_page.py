import io
import signal
import subprocess

import numpy as np
import pytest
import soundfile
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.music import save_take
from tests.support.nao_robot import StandIn
from tests.support.pulse import Pulse
from tests.support.system import PATIENCE, ROBOT_DANCER, finish, process, require, wait_until

SONG_NAME = "<img src=x onerror=document.title=1> **song**.wav"
LYRICS = "<u>さくら<u> *sakura*"


@pytest.fixture
def page():
    flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=require("chromium", "chromium"), args=flags
        )
        page = browser.new_page(viewport={"width": 900, "height": 900})
        page.set_default_timeout(PATIENCE * 1000)
        page.route(
            lambda url: "127.0.0.1" not in url and url.startswith("http"),
            lambda route: route.abort(),
        )
        yield page
        browser.close()


def pixels_of(picture):
    return np.array(Image.open(io.BytesIO(picture)).convert("RGB"), dtype=int)


def orange_and_blue(page):
    red, _, blue = pixels_of(
        page.screenshot(clip={"x": 0, "y": 200, "width": 560, "height": 500})
    ).T
    return (red > 150) & (red - blue > 80), (blue > 200) & (blue - red > 100)


def test_the_page_shows_the_show_and_its_controls_reach_the_nodes(page, probe, tmp_path):
    song = make_song(progression=["C", "Am", "F", "G"] * 45)
    soundfile.write(tmp_path / SONG_NAME, song.samples, RATE)
    (tmp_path / "words.txt").write_text(LYRICS, encoding="utf-8")
    dancer = save_take(tmp_path / "dancer.npz", make_dancer(song.beats))
    options = ["--skeleton", dancer, "--lyrics", tmp_path / "words.txt"]
    with (
        Pulse() as pulse,
        process(ROBOT_DANCER, "demo", tmp_path / SONG_NAME, *options, env=pulse.env) as demo,
    ):
        url = demo.stdout.readline().split()[-1]
        assert url.startswith("http://127.0.0.1:")
        page.goto(url)
        expect.set_options(timeout=PATIENCE * 1000)
        for text in ("112 BPM", "C major", SONG_NAME, LYRICS):
            expect(page.locator(f"input[value='{text}']")).to_be_visible()
        assert page.locator("img[src='x']").count() == 0
        expect(page.get_by_text("beat_tracker")).to_be_visible()
        wait_until(
            lambda: min(map(np.sum, orange_and_blue(page))) > 200, "the robot and the dancer"
        )
        first, _ = orange_and_blue(page)
        wait_until(lambda: (orange_and_blue(page)[0] != first).sum() > 200, "the robot to move")
        for plot in page.locator("img[src^='blob:']").all()[:2] or pytest.fail("no plots"):
            assert (pixels_of(plot.screenshot())[..., 2] > 200).mean() > 0.003

        def reads(node, key, value):
            statuses = probe.statuses(node)[-1:]
            return any(
                (pair.key, pair.value) == (key, value) for s in statuses for pair in s.values
            )

        page.locator("input[value='moves']").first.click()
        page.get_by_role("option", name="mirror").click()
        probe.wait(lambda: reads("choreographer", "move", "mirror"), "it to mirror")
        page.locator("input[inputmode='decimal']").first.fill("0.05")
        probe.wait(lambda: reads("simulator", "latency", "0.05"), "the new latency")
        page.get_by_role("button", name="Stop").click()
        expect(page.get_by_text("was told to stop")).to_be_visible()
        page.get_by_role("button", name="Resume").click()
        expect(page.get_by_text("was told to stop")).to_be_hidden()
        assert finish(demo, signal.SIGINT)[0] == 0


def test_the_page_stops_and_resumes_a_real_robot_and_keeps_its_token_to_itself(page, probe):
    def level():
        return [ord(status.level) for status in probe.statuses("nao")[-1:]]

    with StandIn() as robot:
        probe.start("nao", url=robot.url)
        url = probe.start("viewer").stdout.readline().split()[-1]
        origin, token = url.rstrip("/").rsplit("/", 1)
        assert page.goto(origin).status == 403
        page.goto(url)
        page.get_by_text("nao", exact=True).wait_for()
        probe.wait(lambda: level() == [0], "the robot to stand")
        page.get_by_role("button", name="Stop").click()
        probe.wait(lambda: level() != [0], "the robot to stop")
        page.get_by_role("button", name="Resume").click()
        probe.wait(lambda: level() == [0], "the robot to resume")
    said = str(probe.wait_for_status("viewer"))
    assert origin in said
    assert token not in said


def test_the_song_and_the_voice_are_heard(tmp_path):
    """The song is far too quiet to pass for the voice."""
    soundfile.write(tmp_path / "song.wav", make_song().samples / 50, RATE, "FLOAT")
    record = ["parec", "--format=float32le", "--channels=1", "--rate=8000", "--latency-msec=100"]
    with (
        Pulse() as pulse,
        process(ROBOT_DANCER, "demo", tmp_path / "song.wav", env=pulse.env),
        process(*record, env=pulse.env, text=False, stderr=subprocess.DEVNULL) as microphone,
    ):

        def level():
            return np.frombuffer(microphone.stdout.read(8000), np.float32).std()

        wait_until(lambda: 3e-4 < level() < 0.01, "the song", step=lambda: None)
        wait_until(lambda: level() > 0.04, "the voice", step=lambda: None)
