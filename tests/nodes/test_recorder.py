import resource
import signal

import numpy as np
from rosbags.highlevel import AnyReader
from rosgraph_msgs.msg import Clock

from robot_dancer.audio import AudioBlock
from tests.support.bags import read_bag
from tests.support.system import finish


def sound(probe, time, samples=800):
    return probe.codec.encode(AudioBlock(time, 8000, np.zeros(samples, np.float32)))[1]


def test_nothing_is_logged_before_the_simulated_clock_starts_nor_back_in_time(probe, tmp_path):
    recorder = probe.start("recorder", path=tmp_path / "bag", use_sim_time=True)
    audio, clock = probe.offer("audio"), probe.offer("/clock")
    probe.wait_for_status("recorder")
    start = round(probe.now())
    audio.publish(sound(probe, start))
    for time in (start, start + 2, start, start + 2):  # as from a bag in a loop
        stamp, reports = probe.codec.stamp(time), probe.heard["/diagnostics"]
        clock.publish(Clock(clock=stamp))
        probe.wait(lambda: reports[-1].header.stamp == stamp, "the clock")  # noqa: B023
    probe.wait_for_status("recorder")
    assert finish(recorder, signal.SIGINT)[0] == 0
    with AnyReader([tmp_path / "bag"]) as bag:
        assert (round(bag.duration / 1e9), bag.topics["/audio"].msgcount) == (4, 1)
    assert min(each.header.stamp.sec for each in read_bag(tmp_path / "bag")["/diagnostics"]) > 0


def test_recording_goes_on_in_a_new_file_after_the_disk_has_failed(probe, tmp_path):
    recorder = probe.start("recorder", path=tmp_path / "bag")
    audio = probe.offer("audio")
    probe.wait_for_status("recorder")
    resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE, (300_000, resource.RLIM_INFINITY))
    probe.codec.origin = 0
    for time in (1, 2):
        audio.publish(sound(probe, time, 50_000))
    probe.wait_for_status("recorder", "recording stopped")
    probe.wait((tmp_path / "bag/bag_1.mcap").exists, "a new file")
    audio.publish(sound(probe, 3, 50_000))
    probe.wait(lambda: (tmp_path / "bag/bag_1.mcap").stat().st_size > 200_000, "more sound")
    status, _, errors = finish(recorder, signal.SIGINT)
    assert (status, "the recording is incomplete" in errors) == (1, True)
    heard = read_bag(tmp_path / "bag")["/audio"]
    assert [probe.codec.seconds(each.header.stamp) for each in heard] == [1, 3]
