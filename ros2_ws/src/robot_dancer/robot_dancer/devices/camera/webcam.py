"""A webcam: V4L2 on Linux, AVFoundation on macOS, DirectShow on Windows, or a pipe."""

import errno
import queue
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

import av
from av.container import InputContainer

from robot_dancer.audio.clock_sync import ClockSync
from robot_dancer.devices.camera import drivers
from robot_dancer.devices.camera.pictures import PictureConverter
from robot_dancer.devices.camera.video import Shot
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.containers import open_container
from robot_dancer.files.ffmpeg import as_url
from robot_dancer.settings import CameraSettings

STOPPED = "has stopped sending pictures; plug it in again"

_LOST_AFTER = 5.0  # seconds without a picture, after which a webcam is opened afresh
_TIME_TO_CLOSE = 1.0  # seconds
_OLDEST_STAMP = 2.0  # seconds; a stamp further than this from ours is on another clock
_TICK = time.get_clock_info("monotonic").resolution  # 16 ms on Windows before Python 3.13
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
    errno.EACCES: drivers.FORBIDDEN,
}
_OTHER_CAUSE = "gives no pictures; check that it is a camera, is free, and is allowed to run"


def _is_path(name: str) -> bool:
    return name.startswith(("/", "./", "../"))


def _explained(error: av.FFmpegError) -> RobotDancerError:
    return RobotDancerError(_CAUSES.get(error.errno or 0, _OTHER_CAUSE))


def _open_pipe(path: Path) -> InputContainer:
    with suppress(av.FFmpegError):
        pipe = open_container(as_url(path), _PIPE)
        if pipe.streams.video and pipe.streams.video[0].codec_context:
            return pipe
        pipe.close()
    raise RobotDancerError("carries no video; write NUT, Matroska or MPEG-TS to it")


def _modes(address: str, settings: CameraSettings) -> Iterator[dict[str, str]]:
    """Yield the size and the rate that were asked for, and then what the webcam may prefer."""
    rate = {"framerate": str(settings.frame_rate)}
    yield (asked := rate | {"video_size": f"{settings.width}x{settings.height}"})
    if drivers.DRIVER == "avfoundation" and (
        nearest := drivers.nearest_mode(drivers.driver_log(address, asked), settings)
    ):
        yield nearest
    yield from (rate, {})


def _open_device(address: str, settings: CameraSettings) -> InputContainer:
    for options in _modes(address, settings):
        try:
            return open_container(address, options, drivers.DRIVER)
        except av.FFmpegError as error:
            if error.errno in _CAUSES:
                raise _explained(error) from None
    raise RobotDancerError(_OTHER_CAUSE)


def _packets(
    webcam: InputContainer, unwanted: threading.Event
) -> Generator["av.Packet[Any]", None, None]:
    """Yield copies. An original is the driver's memory, and freeing it after a close crashes."""
    while not unwanted.is_set():
        try:
            # One demuxer serves for as long as it can, since each that is dropped leaks 150 bytes.
            for packet in webcam.demux(video=0):
                if packet.pts is None and not packet.size:
                    break
                copy = av.Packet(bytes(packet))
                copy.pts, copy.time_base = packet.pts, packet.time_base
                del packet
                yield copy
                if unwanted.is_set():
                    return
            raise RobotDancerError(_CAUSES[errno.ENODEV])
        except av.BlockingIOError:
            time.sleep(_POLL)
        except av.InvalidDataError:
            continue
        except av.FFmpegError as error:
            raise _explained(error) from None


def _shots(webcam: InputContainer, unwanted: threading.Event) -> Generator[Shot, None, None]:
    """Yield pictures until they are unwanted, and then close the webcam."""
    decoder = webcam.streams.video[0].codec_context
    decoder.thread_count = 1  # more would hold pictures back
    converter, clock = PictureConverter(), ClockSync()
    with webcam, closing(_packets(webcam, unwanted)) as packets:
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
                # V4L2 stamps the capture on our own clock. Others may count from their own start.
                ours = -_TICK <= arrival - stamp < _OLDEST_STAMP
                taken = stamp if ours else clock.stamp(stamp, arrival)
                yield Shot(taken, partial(converter.from_frame, frame))


def _while_it_answers(webcam: InputContainer) -> Generator[Shot, None, None]:
    """Read on a thread that can be left behind: on macOS, a read may outlast an unplug for ever."""
    results: queue.SimpleQueue[Shot | Exception] = queue.SimpleQueue()
    unwanted = threading.Event()

    def read() -> None:
        try:
            for shot in _shots(webcam, unwanted):
                results.put(shot)
        except Exception as error:  # raised again below
            results.put(error)

    reader = threading.Thread(target=read, name="webcam", daemon=True)
    reader.start()
    try:
        while isinstance(result := results.get(timeout=_LOST_AFTER), Shot):
            yield result
        raise result
    except queue.Empty:
        raise RobotDancerError(STOPPED) from None
    finally:
        unwanted.set()
        reader.join(_TIME_TO_CLOSE)


def webcam_shots(settings: CameraSettings) -> Generator[Shot, None, None]:
    """Open a webcam, and yield each picture, stamped on `time.monotonic` when it was captured."""
    name = settings.source.partition(":")[2]
    if _is_path(name) and Path(name).is_fifo():  # its writer may pause for as long as it likes
        yield from _shots(_open_pipe(Path(name)), threading.Event())
    else:
        address = name if _is_path(name) else drivers.find_webcam(name)
        yield from _while_it_answers(_open_device(address, settings))
