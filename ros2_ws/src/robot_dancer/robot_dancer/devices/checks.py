"""One check for each device. Each returns what it found, or else what is wrong and the fix."""

import dataclasses
import importlib.util
import os
import statistics
import time
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

import numpy as np

from robot_dancer.devices import latency
from robot_dancer.devices.kinect import Kinect
from robot_dancer.devices.microphone import Microphone
from robot_dancer.devices.midi import MidiVoice
from robot_dancer.devices.nao import Nao
from robot_dancer.devices.nao.health import HealthMonitor
from robot_dancer.devices.nao.link import NaoLink
from robot_dancer.devices.nao.model import fit_body, read_limits
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_body
from robot_dancer.settings import (
    CameraSettings,
    KinectSettings,
    MicrophoneSettings,
    NaoSettings,
    SingerSettings,
)

_WATCHING = 5.0
"""Seconds for which the Kinect or a webcam looks for a dancer."""
_ENOUGH_SKELETONS = 15


class Finding(NamedTuple):
    """One line for the user, and more for a bug report."""

    summary: str
    details: tuple[str, ...] = ()
    verdict: str = "ok"


def lack_of_ros() -> str:
    """Say why there is no ROS to run on, and how to get it; nothing if there is."""
    if not importlib.util.find_spec("rclpy"):
        return "rclpy is missing; use Linux on x86-64, or build ros2_ws on Jazzy"
    if not importlib.util.find_spec("robot_dancer_msgs"):
        return (
            "our messages are not compiled; install build-essential and python3-dev, "
            "and then Robot Dancer again"
        )
    return ""


def check_ros() -> Finding:
    """Look for rclpy and our compiled messages."""
    if lack := lack_of_ros():
        raise RobotDancerError(f"ROS 2: {lack} (`demo` and the file commands work without it)")
    try:
        importlib.import_module("rclpy.node")
        messages = importlib.import_module("robot_dancer_msgs.msg")
        type(messages.Beat).__import_type_support__()
    except Exception as error:
        raise RobotDancerError(
            f"ROS 2: does not load ({error}); install Robot Dancer again"
        ) from None
    reach = os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    return Finding(f"domain {os.environ.get('ROS_DOMAIN_ID', 0)}, discovery range {reach}")


def check_microphone(settings: MicrophoneSettings, *, measure: bool) -> Finding:
    """Listen for a moment and, if asked, measure the latency."""
    with closing(Microphone(dataclasses.replace(settings, latency=0))) as microphone:
        time.sleep(0.5)
        samples = np.concatenate([block.samples for block in microphone.read()])
        if measure:
            seconds = latency.audio_latency(microphone)
            return Finding(f"{microphone.description}; {_advice('microphone', seconds)}")
    if not samples.any():
        raise RobotDancerError(f"microphone '{microphone.description}': is silent; unmute it")
    return Finding(f"{microphone.description}, at {20 * np.log10(samples.std() + 1e-9):.0f} dBFS")


def check_kinect(
    settings: KinectSettings, *, measure: bool = False, instruct: Callable[[str], None] = print
) -> Finding:
    """Look for a dancer and, if asked, `instruct` them in measuring a camera's latency."""
    with closing(Kinect(dataclasses.replace(settings, latency=0))) as kinect:
        overdue, seen, timing = time.monotonic() + _WATCHING, False, kinect.timing
        while time.monotonic() < overdue and not (seen and (timing.known or settings.recording)):
            if kinect.trouble:
                raise RobotDancerError(kinect.trouble)
            seen = bool(kinect.read()) or seen
            time.sleep(0.1)
        if kinect.warning:
            raise RobotDancerError(kinect.warning)
        found = "tracking a dancer" if seen else "running, with nobody in view"
        if timing.known:
            found += f", {timing.rate:.0f} frames a second, {1000 * timing.age:.0f} ms old"
        if measure and not settings.recording:
            instruct("Face the Kinect, and strike down with one hand on each click, for 15 s.")
            found += f"; {_advice('kinect', latency.camera_latency(kinect))}"
    return Finding(found, (f"tracking on {settings.mode}, by {settings.library}",))


def check_camera(settings: CameraSettings) -> Finding:
    """Look for a dancer, and time their skeletons."""
    from robot_dancer.devices.camera import Camera

    ages: list[float] = []
    with closing(Camera(dataclasses.replace(settings, follow_audio=False))) as camera:
        overdue = time.monotonic() + _WATCHING
        while time.monotonic() < overdue and len(ages) < _ENOUGH_SKELETONS:
            ages += [time.monotonic() - each.time for each in camera.read()]
            if camera.trouble:
                raise RobotDancerError(camera.trouble)
            time.sleep(0.01)
    if not ages:
        return Finding("running, with nobody in view; show your head and hips")
    return Finding(f"tracking a dancer, {1000 * statistics.median(ages):.0f} ms old")


def check_robot(settings: NaoSettings, *, measure: bool) -> Finding:
    """Read the robot's body and health. Only if asked to measure does it stand up and move."""
    details: list[str] = []  # kept if the check fails, which is when a report needs them
    try:
        with closing(NaoLink(settings.url, settings.user, settings.password_file)) as link:
            details += _describe(link)
            body = fit_body(link, read_body())
            monitor = HealthMonitor(link, body, time.monotonic, foot_sensors=settings.foot_sensors)
        details += [f"absent joints: {', '.join(sorted(body.absent)) or 'none'}"]
        details += [f"{name}: {value}" for name, value in monitor.health._asdict().items()]
        if objection := monitor.health.objection(settings.least_battery):
            raise RobotDancerError(f"{link.name}: {objection}")
        health = monitor.health
        found = (
            f"{link.name}, {len(body.motors)} motors, battery {health.battery:.0f} %, "
            f"joints up to {health.hottest:.0f} °C"
        ) + f"; it {health.warning}" * bool(health.warning)
        if measure:
            with closing(Nao(read_body(), dataclasses.replace(settings, latency=0))) as nao:
                found += f"; {_advice('nao', latency.robot_latency(nao))}"
    except RobotDancerError as error:
        return Finding(str(error), tuple(details), "FAILED")
    return Finding(found, tuple(details))


def check_midi(settings: SingerSettings) -> Finding:
    """Open the port; without a name, look for an eVY1."""
    with closing(MidiVoice(dataclasses.replace(settings, port=settings.port or "eVY1"))) as voice:
        return Finding(voice.port)


def _describe(link: NaoLink) -> list[str]:
    limits, round_trips = read_limits(link), []
    for _ in range(5):
        sent = time.monotonic()
        link.call("ALMotion.robotIsWakeUp")
        round_trips.append(time.monotonic() - sent)
    version = "ALSystem.systemVersion"
    return [
        f"NAOqi {link.call(version) if link.offers(version) else 'of unknown version'}",
        f"round trip: {1000 * statistics.median(round_trips):.1f} ms",
        f"{'joint':<16}{'least rad':>10}{'most rad':>10}{'rad/s':>10}",
        *(f"{name:<16}{a:10.4f}{b:10.4f}{top:10.3f}" for name, (a, b, top) in limits.items()),
    ]


def _advice(node: str, seconds: float) -> str:
    return f"set {node}.latency to {max(seconds, 0):.3f}"
