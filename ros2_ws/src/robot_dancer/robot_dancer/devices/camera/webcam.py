"""A webcam: V4L2 on Linux, AVFoundation on macOS, DirectShow on Windows, or a pipe."""

import errno
import sys
import time
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

import av
from av.container import InputContainer

from robot_dancer.audio.clock_sync import ClockSync
from robot_dancer.devices.camera.pictures import PictureConverter
from robot_dancer.devices.camera.video import Shot
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.ffmpeg import as_url
from robot_dancer.settings import CameraSettings

_DRIVER = {"darwin": "avfoundation", "win32": "dshow"}.get(sys.platform, "v4l2")
_OLDEST_STAMP = 2.0  # seconds; a stamp further than this from ours is on another clock
_POLL = 0.003  # seconds; AVFoundation does not wait for a picture
# Containers that carry stamps, read without waiting for a few seconds of them first.
_PIPE = {
    "format_whitelist": "nut,matroska,mpegts,flv,avi",
    "analyzeduration": "100000",
    "fpsprobesize": "0",
}
_CAUSES = {
    errno.ENOENT: "is not connected; plug it in",
    errno.ENODEV: "was unplugged; plug it in again",
    errno.EBUSY: "is busy; close the program that is using it",
    errno.EACCES: "may not be opened; join the `video` group, or allow it in the privacy settings",
}
_OTHER_CAUSE = "gives no pictures; check that it is a camera, is free, and is allowed to run"


def choose_device(name: str, devices: Sequence[av.DeviceInfo]) -> av.DeviceInfo:
    """Pick a camera by its place in the list, or by part of its name; else the first."""
    cameras = [
        device
        for device in devices
        # macOS lists its screens among its cameras.
        if "video" in device.media_types and not device.description.startswith("Capture screen")
    ]
    if name.isdecimal() and int(name) < len(cameras):
        return cameras[int(name)]
    for camera in cameras:
        if name.casefold() in camera.description.casefold():
            return camera
    if not cameras:
        raise RobotDancerError("none is connected; plug one in")
    known = ", ".join(f"{number} ({each.description})" for number, each in enumerate(cameras))
    raise RobotDancerError(f"is not connected; plug it in, or use one of {known}")


def _is_path(name: str) -> bool:
    return name.startswith(("/", "./", "../"))


def _listed_address(name: str) -> str:
    devices = []
    with suppress(av.FFmpegError):
        devices = av.enumerate_input_devices(_DRIVER)
    if _DRIVER == "v4l2":  # they come in the folder's order; this puts video2 before video10
        devices.sort(key=lambda device: (len(device.name), device.name))
    device = choose_device(name, devices).name
    return f"video={device}" if _DRIVER == "dshow" else device


def _explained(error: av.FFmpegError) -> RobotDancerError:
    return RobotDancerError(_CAUSES.get(error.errno or 0, _OTHER_CAUSE))


def _open_pipe(path: Path) -> InputContainer:
    with suppress(av.FFmpegError):
        pipe = av.open(as_url(path), container_options=_PIPE, metadata_errors="replace")
        if pipe.streams.video and pipe.streams.video[0].codec_context:
            return pipe
        pipe.close()
    raise RobotDancerError("carries no video; write NUT, Matroska or MPEG-TS to it")


def open_webcam(settings: CameraSettings) -> InputContainer:
    """Open it in the size and at the rate asked for or, if it refuses those, as it likes."""
    name = settings.source.partition(":")[2]
    if _is_path(name) and Path(name).is_fifo():
        return _open_pipe(Path(name))
    address = name if _is_path(name) else _listed_address(name)
    rate = {"framerate": str(settings.frame_rate)}
    for options in (rate | {"video_size": f"{settings.width}x{settings.height}"}, rate, {}):
        try:
            return av.open(address, "r", _DRIVER, container_options=options)
        except av.FFmpegError as error:
            if error.errno in _CAUSES:
                raise _explained(error) from None
    raise RobotDancerError(_OTHER_CAUSE)


def _packets(webcam: InputContainer) -> Generator["av.Packet[Any]", None, None]:
    """Yield copies. An original is the driver's memory, and freeing it after a close crashes."""
    while True:
        try:
            # One demuxer serves for as long as it can, since each that is dropped leaks 150 bytes.
            for packet in webcam.demux(video=0):
                if packet.pts is None and not packet.size:
                    break
                copy = av.Packet(bytes(packet))
                copy.pts, copy.time_base = packet.pts, packet.time_base
                del packet
                yield copy
            raise RobotDancerError(_CAUSES[errno.ENODEV])
        except av.BlockingIOError:
            time.sleep(_POLL)
        except av.InvalidDataError:
            continue
        except av.FFmpegError as error:
            raise _explained(error) from None


def webcam_shots(webcam: InputContainer) -> Generator[Shot, None, None]:
    """Yield each picture, stamped on `time.monotonic` when it was captured. Close this first."""
    decoder = webcam.streams.video[0].codec_context
    decoder.thread_count = 1  # more would hold pictures back
    converter, clock = PictureConverter(), ClockSync()
    with closing(_packets(webcam)) as packets:
        for packet in packets:
            arrival = time.monotonic()
            try:
                frames = decoder.decode(packet) if packet.size else []
            except av.InvalidDataError:  # USB loses part of a picture now and then
                continue
            except av.FFmpegError as error:
                raise _explained(error) from None
            for frame in frames:
                stamp = arrival if frame.pts is None else float(frame.pts * packet.time_base)
                # V4L2 stamps the capture on our own clock. The others count from their own start.
                ours = 0 <= arrival - stamp < _OLDEST_STAMP
                taken = stamp if ours else clock.stamp(stamp, arrival)
                yield Shot(taken, partial(converter.from_frame, frame))
