"""One check for each device. Each returns what it found, or raises with the fix."""

import dataclasses
import importlib.util
import os
import time
from contextlib import closing

import numpy as np

from robot_dancer.devices import latency
from robot_dancer.devices.kinect import Kinect
from robot_dancer.devices.microphone import Microphone
from robot_dancer.devices.midi import MidiVoice
from robot_dancer.devices.nao import Nao
from robot_dancer.devices.nao.health import HealthMonitor
from robot_dancer.devices.nao.link import NaoLink
from robot_dancer.devices.nao.model import fit_body
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_body
from robot_dancer.settings import KinectSettings, MicrophoneSettings, NaoSettings, SingerSettings


def check_ros() -> str:
    """Look for rclpy and our compiled messages."""
    for module in ("rclpy", "robot_dancer_msgs"):
        if not importlib.util.find_spec(module):
            raise RobotDancerError(
                f"ROS 2: {module} is missing; use Linux on x86-64, or build ros2_ws on Jazzy "
                "(the file commands work anywhere)"
            )
    try:
        importlib.import_module("rclpy.node")
        messages = importlib.import_module("robot_dancer_msgs.msg")
        type(messages.Beat).__import_type_support__()
    except Exception as error:
        raise RobotDancerError(
            f"ROS 2: does not load ({error}); install Robot Dancer again"
        ) from None
    reach = os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    return f"domain {os.environ.get('ROS_DOMAIN_ID', 0)}, discovery range {reach}"


def check_microphone(settings: MicrophoneSettings, *, measure: bool) -> str:
    """Listen for a moment and, if asked, measure the latency."""
    with closing(Microphone(dataclasses.replace(settings, latency=0))) as microphone:
        time.sleep(0.5)
        samples = np.concatenate([block.samples for block in microphone.read()])
        if measure:
            seconds = latency.audio_latency(microphone)
            return f"{microphone.description}; set microphone.latency to {max(seconds, 0):.3f}"
    if not samples.any():
        raise RobotDancerError(f"microphone '{microphone.description}': is silent; unmute it")
    return f"{microphone.description}, at {20 * np.log10(samples.std() + 1e-9):.0f} dBFS"


def check_kinect(settings: KinectSettings) -> str:
    """Track for up to five seconds."""
    with closing(Kinect(settings)) as kinect:
        for _ in range(50):
            if kinect.trouble:
                raise RobotDancerError(kinect.trouble)
            if kinect.read():
                return "tracking a dancer"
            time.sleep(0.1)
    return "running, with nobody in view"


def check_robot(settings: NaoSettings, *, measure: bool) -> str:
    """Read the robot's health. Only if asked to measure does it stand up and move."""
    with closing(NaoLink(settings.url, settings.user, settings.password_file)) as link:
        health = HealthMonitor(link, fit_body(link, read_body()), time.monotonic).health
    if objection := health.objection(settings.least_battery):
        raise RobotDancerError(f"{link.name}: {objection}")
    found = f"{link.name}, battery {health.battery:.0f} %"
    if not measure:
        return found
    with closing(Nao(read_body(), dataclasses.replace(settings, latency=0))) as nao:
        return f"{found}; set nao.latency to {max(latency.robot_latency(nao), 0):.3f}"


def check_midi(settings: SingerSettings) -> str:
    """Open the port; without a name, look for an eVY1."""
    with closing(MidiVoice(dataclasses.replace(settings, port=settings.port or "eVY1"))) as voice:
        return voice.port
