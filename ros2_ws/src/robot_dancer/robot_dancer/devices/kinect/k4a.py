"""Microsoft's Sensor SDK, through pyk4a: starting the camera, and taking its newest capture."""

import ctypes
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from robot_dancer.devices.extras import missing_extra
from robot_dancer.errors import RobotDancerError

_CAPTURE_TIMEOUT_MS = 1500
"""Milliseconds without a capture that count as an unplug: a camera's first takes under a second."""
_LONGEST_QUEUE = 30
"""Captures to skip at most, which is more than the SDK keeps."""
_ERROR_LEVEL = 1
_LogHandler = ctypes.CFUNCTYPE(
    None, ctypes.c_void_p, ctypes.c_int, ctypes.c_char_p, ctypes.c_int, ctypes.c_char_p
)


def import_pyk4a() -> Any:
    """Return the module, with the SDK's own log kept off stdout."""
    os.environ.setdefault("K4A_ENABLE_LOG_TO_STDOUT", "0")
    try:
        import pyk4a
    except ImportError:
        raise missing_extra("kinect") from None
    return pyk4a


def loaded_libk4a() -> ctypes.CDLL | None:
    """Return the libk4a that pyk4a has loaded, and make its symbols global."""
    for line in Path("/proc/self/maps").read_text().splitlines():
        if "/libk4a-" in line or "/libk4a.so" in line:
            return ctypes.CDLL(line[line.index("/") :], ctypes.RTLD_GLOBAL)
    return None


@contextmanager
def _sdk_errors() -> Iterator[list[str]]:
    """Collect what the SDK logs, since pyk4a's exceptions carry no message."""
    lines: list[str] = []
    handler = _LogHandler(lambda *fields: lines.append(fields[-1].decode(errors="replace")))
    if library := loaded_libk4a():
        library.k4a_set_debug_message_handler(handler, None, _ERROR_LEVEL)
    try:
        yield lines
    finally:
        if library:
            library.k4a_set_debug_message_handler(None, None, _ERROR_LEVEL)


def _why_it_did_not_start(log: str, *, opened: bool) -> str:
    if not opened:
        return "cannot be opened; close other programs that use it, and check the udev rules"
    if "load depth engine plugin" in log.lower():
        return "its depth engine, libdepthengine, does not load; install libgl1 and libx11-6"
    code = re.search(r"engine create and initialize failed with error code: (\d+)", log)
    engine = "its depth engine" + (f" failed with error {code[1]}: it" if code else "")
    if not os.environ.get("DISPLAY"):
        return (
            f"{engine} needs a display with OpenGL 4.4, and DISPLAY is not set; run on the "
            "desktop, or over SSH or in a container give it the machine's own, as DISPLAY=:0"
        )
    if code:
        return (
            f"{engine} needs OpenGL 4.4 on display {os.environ['DISPLAY']}; check that with "
            "glxinfo, update the GPU's driver, and use the machine's own display, not ssh -X"
        )
    return "its cameras did not start; check its power supply, and that its port is USB 3"


@contextmanager
def running_camera(number: int) -> Iterator[Any]:
    """Start a camera's depth images at 30 a second, and stop it on the way out."""
    pyk4a = import_pyk4a()
    if pyk4a.connected_device_count() <= number:
        raise RobotDancerError("is not connected; check its power, USB 3 and udev rules")
    depth_only = pyk4a.Config(
        color_resolution=pyk4a.ColorResolution.OFF, synchronized_images_only=False
    )
    # What pyk4a calls thread-safe holds the GIL while it waits, which stalls every other thread.
    camera = pyk4a.PyK4A(depth_only, number, thread_safe=False)
    with _sdk_errors() as log:
        try:
            camera.start()
        except pyk4a.K4AException:
            cause = _why_it_did_not_start("\n".join(log), opened=camera.opened)
            with suppress(pyk4a.K4AException):
                camera.close()  # or the next try would find it in use
            raise RobotDancerError(cause) from None
    try:
        yield camera
    finally:
        with suppress(pyk4a.K4AException):
            camera.stop()


def newest_capture(camera: Any) -> Any:
    """Wait for a capture, and skip to the newest with depth. The SDK hands out the oldest."""
    newest = camera.get_capture(_CAPTURE_TIMEOUT_MS)
    with suppress(import_pyk4a().K4ATimeoutException):
        for _ in range(_LONGEST_QUEUE):
            if (capture := camera.get_capture(0)).depth is not None:
                newest = capture
    return newest
