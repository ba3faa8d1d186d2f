"""Sound that follows a simulator's clock."""

import subprocess
import sys

import numpy as np
import pytest

from robot_dancer.devices.real_time import RealTime
from tests.support.pulse import Pulse
from tests.support.system import finish, process

TIMES = np.arange(0, 10, 0.02)


def followed(clock):
    """Return the smoothed times, and whether each was real."""
    now = 0.0
    real_time, readings = RealTime(lambda: clock(now), lambda: now), []
    for now in TIMES:  # noqa: B007
        readings.append(real_time.now())
    return np.array(readings).T


def test_steps_and_a_stall_that_is_made_up_do_not_show():
    times, real = followed(lambda t: 3 if 3 < t < 3.3 else t // 0.03 * 0.03)
    assert real.all()
    assert times == pytest.approx(TIMES, abs=0.02)


def test_a_slow_clock_is_never_real_for_long():
    assert not followed(lambda t: 0.8 * t)[1][TIMES > 1].any()


def test_after_a_pause_it_is_real_again():
    times, real = followed(lambda t: min(t, 2) + max(t - 4, 0))
    assert not real[(TIMES > 2.7) & (TIMES < 6)].any()
    assert real[TIMES > 6.6].all()
    assert times[-1] == pytest.approx(TIMES[-1] - 2)


# Each second of the song has a level of its own. Its clock stands at 1 s from 1 s to 3 s.
PLAY = """
import time
import numpy as np
from robot_dancer.audio import AudioBlock
from robot_dancer.devices.speaker import Speaker

speaker = Speaker(16000, 1)
song = (AudioBlock(n / 25, 16000, np.full(640, (n // 25 + 1) / 20, "f")) for n in range(175))
start = speaker.play(song) + time.monotonic()
speaker.follow(lambda: min(time.monotonic() - start, 1) + max(time.monotonic() - start - 3, 0))
time.sleep(10)
speaker.close()
"""


@pytest.mark.long
def test_the_song_falls_silent_in_a_pause_and_comes_back_where_the_clock_is(tmp_path):
    listen = ("parec", "--format=float32le", "--channels=1", "--rate=16000", "--latency-msec=100")
    with Pulse() as pulse, (tmp_path / "heard").open("wb") as heard:
        quiet = {"stdout": heard, "stderr": subprocess.DEVNULL, "env": pulse.env}
        with process(*listen, **quiet), process(sys.executable, "-c", PLAY, env=pulse.env) as song:
            assert finish(song)[0] == 0
    seconds = np.round(20 * np.fromfile(tmp_path / "heard", "<f4")[::160]).astype(int) - 1
    lengths = np.bincount(seconds[seconds >= 0], minlength=7) / 100
    assert lengths[2] < 0.05
    assert lengths[[0, 5]].min() > 0.5
    assert np.median(np.flatnonzero(seconds == 5)) - np.argmax(seconds == 0) == pytest.approx(
        100 * (5.5 + 2), abs=40
    )
