"""What a user should attach to a bug report. No password goes in, nor any setting that might."""

import importlib.metadata
import os
import platform
from collections.abc import Callable, Mapping
from contextlib import suppress

from robot_dancer.devices.checks import Finding
from robot_dancer.settings import Settings

_PACKAGES = (
    *("robot-dancer", "numpy", "scipy", "numba", "mujoco", "av", "sounddevice"),
    *("python-rtmidi", "qi", "pyk4a", "pyk4a-bundle", "rclpy", "ros-rclpy"),
)
_VARIABLES = ("ROS_DISTRO", "RMW_IMPLEMENTATION", "DISPLAY")


def _versions() -> list[str]:
    lines = [f"Python {platform.python_version()}", f"{platform.platform()}, {os.cpu_count()} CPUs"]
    for package in _PACKAGES:
        with suppress(importlib.metadata.PackageNotFoundError):
            lines.append(f"{package} {importlib.metadata.version(package)}")
    return lines + [f"{name}={os.environ.get(name, '')}" for name in _VARIABLES]


def _sound_devices() -> list[str]:
    import sounddevice

    return [
        f"{each['name']} ({each['max_input_channels']} in, {each['max_output_channels']} out)"
        for each in sounddevice.query_devices()
    ]


def _midi_ports() -> list[str]:
    from robot_dancer.devices.midi_port import midi_systems

    return [name for output in midi_systems() for name in output.get_ports()]


def _kinects() -> list[str]:
    from robot_dancer.devices.kinect.k4a import import_pyk4a

    return [f"Kinect {number}" for number in range(import_pyk4a().connected_device_count())]


def _listed(find: Callable[[], list[str]]) -> str:
    try:
        return "; ".join(find()) or "none"
    except Exception as error:  # a broken library is what the report is for
        return f"cannot be listed: {error}"


def format_report(findings: Mapping[str, Finding], settings: Settings) -> str:
    """Return Markdown: versions, devices, the latencies that are set, and what each check found."""
    devices = {"Sound": _sound_devices, "MIDI": _midi_ports, "Depth cameras": _kinects}
    sections = {
        "Versions": _versions(),
        "Devices": [f"{kind}: {_listed(find)}" for kind, find in devices.items()],
        "Latencies as set, in seconds": [
            f"{name}.latency: {latency}"
            for name, section in settings.sections().items()
            if (latency := getattr(section, "latency", None)) is not None
        ],
    } | {
        f"{part}: {finding.verdict}": [finding.summary, *finding.details]
        for part, finding in findings.items()
    }
    return "# Robot Dancer: doctor's report\n" + "".join(
        f"\n## {title}\n\n```\n" + "\n".join(lines) + "\n```\n" for title, lines in sections.items()
    )
