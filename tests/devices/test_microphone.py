"""Real PortAudio, on a PulseAudio server of the test's own."""

import os
import re
import struct
import subprocess
from contextlib import closing
from unittest import mock

import numpy as np
import pytest
import soundfile
from scipy.signal import find_peaks

from robot_dancer import RobotDancerError
from robot_dancer.devices import microphone_capture
from robot_dancer.devices.microphone import Microphone
from robot_dancer.settings import MicrophoneSettings
from tests.support.pulse import Pulse
from tests.support.system import robot_dancer, wait_until


@pytest.fixture
def pulse():
    with Pulse() as pulse, mock.patch.dict(os.environ, pulse.env):
        yield pulse


@pytest.mark.parametrize(("rate", "channels"), [(48_000, 1), (22_050, 2)])
def test_clicks_are_captured_at_their_spacing(pulse, tmp_path, rate, channels):
    clicks = np.zeros(48_000 * 3)
    clicks[24_000::24_000] = 0.9
    soundfile.write(tmp_path / "clicks.wav", clicks, 48_000)
    with closing(
        Microphone(MicrophoneSettings(device="pulse", sample_rate=rate, channels=channels))
    ) as microphone:
        pulse.play(tmp_path / "clicks.wav").wait()
        blocks = microphone.read()
    assert {(block.rate, block.channels) for block in blocks} == {(rate, channels)}
    samples = np.concatenate([block.samples[:, 0] for block in blocks])
    stamps = np.concatenate([block.time + np.arange(len(block.samples)) / rate for block in blocks])
    peaks = find_peaks(samples, height=0.15, distance=100)[0]
    assert len(peaks) >= 4
    assert np.median(np.diff(stamps[peaks])) == pytest.approx(0.5, abs=0.003)


def test_an_unplug_is_noticed_and_capture_resumes(pulse):
    with closing(Microphone(MicrophoneSettings(device="pulse"))) as microphone:
        pulse.stop()
        assert "microphone 'pulse'" in wait_until(
            lambda: microphone.trouble, "the unplug to be noticed"
        )
        last = microphone.read()[-1]
        pulse.start()
        assert wait_until(microphone.read, "sound again")[0].time > last.end
        wait_until(lambda: not microphone.trouble, "the trouble to clear")


def test_overflows_are_counted_and_leave_a_gap(tmp_path, monkeypatch):
    """PulseAudio never flags an overflow, so a script speaks for the capture process."""
    arrivals = [(1.04, False), (1.08, False), (2.04, True)]
    data = b"".join(
        microphone_capture.HEADER.pack(*each, 2560) + struct.pack("<f", 0) * 640
        for each in arrivals
    )
    greeting = b'{"name": "x", "rate": 16000, "channels": 1}\n'
    (tmp_path / "card.py").write_text(
        f"import os, time; os.write(1, {greeting + data!r}); time.sleep(9)"
    )
    monkeypatch.setattr(microphone_capture, "__file__", str(tmp_path / "card.py"))
    with closing(Microphone(MicrophoneSettings(latency=0.1))) as microphone:
        blocks = []
        wait_until(lambda: blocks.extend(microphone.read()) or len(blocks) >= 3, "blocks")
        assert [block.time for block in blocks[:3]] == pytest.approx([0.9, 0.94, 1.9])
        assert microphone.overflows == 1


def test_an_unknown_device_is_named_with_those_there_are(pulse):
    with pytest.raises(
        RobotDancerError, match=r"microphone 'Neumann': not found; use one of .*pulse"
    ):
        Microphone(MicrophoneSettings(device="Neumann"))


def test_doctor_measures_the_latency_through_the_loop(pulse):
    status, output, _ = robot_dancer("doctor", "microphone", "--measure")
    assert status == 0, output
    assert 0 <= float(re.search(r"microphone\.latency to (\S+)", output)[1]) < 0.5


def test_the_computers_own_sound_is_taken_from_the_loudspeakers_monitor(pulse, tmp_path):
    subprocess.run(["pactl", "load-module", "module-null-source", "source_name=mic"], check=True)
    os.environ["PULSE_SOURCE"] = "mic"  # so that a microphone would hear nothing
    tone = 0.5 * np.sin(2 * np.pi * 440 * np.arange(48_000) / 48_000)
    soundfile.write(tmp_path / "tone.wav", np.column_stack([tone, 0 * tone]), 48_000)
    with closing(Microphone(MicrophoneSettings(loopback=True))) as system:
        pulse.play(tmp_path / "tone.wav").wait()
        left, right = np.concatenate([block.samples for block in system.read()]).T
        pulse.stop()
        assert "own sound" in wait_until(lambda: system.trouble, "the loss to be noticed")
    assert abs(np.fft.rfft(left)).argmax() * 48_000 / len(left) == pytest.approx(440, abs=2)
    assert (left.max(), right.max()) == pytest.approx((0.5, 0), abs=0.02)
    with pytest.raises(RobotDancerError, match="start PulseAudio"):
        Microphone(MicrophoneSettings(loopback=True))
