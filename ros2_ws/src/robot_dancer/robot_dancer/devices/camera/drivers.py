"""Which webcams there are, and what they can do: V4L2, AVFoundation and DirectShow.

PyAV's own list will not do. On Linux it mixes cameras with their metadata nodes and drops those
that may not be opened, and on Windows it fails unless there is a microphone too.
"""

import os
import re
import struct
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

import av
import av.logging

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.containers import open_container
from robot_dancer.settings import CameraSettings

DRIVER = {"darwin": "avfoundation", "win32": "dshow"}.get(sys.platform, "v4l2")
FORBIDDEN = (
    "may not be opened; run `sudo usermod -aG video $USER` and log in again"
    if DRIVER == "v4l2"
    else "may not be opened; allow it in the privacy settings"
)

_VIDIOC_QUERYCAP, _VIDEO_CAPTURE, _HAS_NODE_CAPABILITIES = 0x80685600, 0x1, 0x80000000
_CAPABILITY = struct.Struct("16x32s36xII12x")  # the name; what the device, and this node, can do


class Webcam(NamedTuple):
    """A camera: what FFmpeg opens, and what its maker calls it."""

    address: str
    name: str


def _v4l2_name(path: str) -> str | None:
    """Return a node's name, or None if it gives no pictures."""
    assert sys.platform != "win32"
    import fcntl

    descriptor = os.open(path, os.O_RDWR | os.O_NONBLOCK)
    try:
        answer = fcntl.ioctl(descriptor, _VIDIOC_QUERYCAP, bytes(_CAPABILITY.size))
    finally:
        os.close(descriptor)
    name, of_device, of_node = _CAPABILITY.unpack(answer)
    captures = (of_node if of_device & _HAS_NODE_CAPABILITIES else of_device) & _VIDEO_CAPTURE
    return name.partition(b"\0")[0].decode(errors="replace") if captures else None


def _v4l2_webcams() -> tuple[list[Webcam], bool]:
    """Return the cameras, and whether there is a node that this user may not ask."""
    nodes = (re.fullmatch(r"video(\d+)", entry.name) for entry in os.scandir("/dev"))
    webcams, forbidden = [], False
    for number in sorted(int(node[1]) for node in nodes if node):
        try:
            if (name := _v4l2_name(f"/dev/video{number}")) is not None:
                webcams.append(Webcam(f"/dev/video{number}", name))
        except OSError as error:
            forbidden |= isinstance(error, PermissionError)
    return webcams, forbidden


@contextmanager
def _listening() -> Iterator[list[tuple[int, str, str]]]:
    level = av.logging.get_level()
    av.logging.set_level(av.logging.INFO)
    try:
        with av.logging.Capture() as records:
            yield records
    finally:
        av.logging.set_level(level)


def driver_log(address: str, options: dict[str, str]) -> str:
    """Return what the driver says as it opens; that is how two of them list things."""
    with _listening() as records, suppress(av.FFmpegError):
        open_container(address, options, DRIVER).close()
    return "".join(message for _, _, message in records)


def avfoundation_webcams(log: str) -> list[Webcam]:
    """Read the cameras from its list, in which the screens and then the microphones follow."""
    cameras = log.partition("audio devices:")[0]
    return [Webcam(*each) for each in re.findall(r"(?m)^\[(\d+)\] (?!Capture screen)(.+)", cameras)]


def dshow_webcams(log: str) -> list[Webcam]:
    """Read the cameras from its list. Two may share a name, but not the alternative one."""
    found = re.findall(r'(?m)^"(.*)" \([a-z, ]*video[a-z, ]*\)\s+Alternative name "(.*)"', log)
    return [Webcam(f"video={unique}", name) for name, unique in found]


def nearest_mode(log: str, settings: CameraSettings) -> dict[str, str] | None:
    """Choose among the modes that AVFoundation lists as it refuses one.

    It takes a rate only if that is, to within 0.01, the greatest of some mode.
    """

    def distance(mode: tuple[str, ...]) -> tuple[float, float]:
        width, height, rate = map(float, mode)
        size = abs(width - settings.width) + abs(height - settings.height)
        return size, abs(rate - settings.frame_rate)

    if not (modes := re.findall(r"(\d+)x(\d+)@\[[\d.]+ ([\d.]+)\]fps", log)):
        return None
    width, height, rate = min(modes, key=distance)
    return {"video_size": f"{width}x{height}", "framerate": rate}


def _choose(name: str, webcams: Sequence[Webcam]) -> Webcam | None:
    if name.isdecimal() and int(name) < len(webcams):
        return webcams[int(name)]
    # A single digit is a place in the list, and never the 2 of C920.
    named = (each for each in webcams if name.casefold() in each.name.casefold())
    return None if re.fullmatch(r"\d", name) else next(named, None)


def find_webcam(name: str) -> str:
    """Return the address of the first camera, or of one by its place or part of its name."""
    if DRIVER == "v4l2":
        webcams, forbidden = _v4l2_webcams()
    else:
        read = dshow_webcams if DRIVER == "dshow" else avfoundation_webcams
        webcams, forbidden = read(driver_log("", {"list_devices": "1"})), False
    if chosen := _choose(name, webcams):
        return chosen.address
    if not webcams:
        raise RobotDancerError(FORBIDDEN if forbidden else "none is connected; plug one in")
    known = ", ".join(f"{number} ({each.name})" for number, each in enumerate(webcams))
    others = f". Another {FORBIDDEN}" * forbidden
    raise RobotDancerError(f"is not connected; plug it in, or use one of {known}{others}")
