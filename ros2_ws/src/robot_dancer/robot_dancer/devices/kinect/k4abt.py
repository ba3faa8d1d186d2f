"""Microsoft's body tracker, through its C interface, since pyk4a does not wrap it."""

import ctypes
import re
from ctypes import POINTER, byref, c_char_p, c_int, c_int32, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.devices.kinect.k4a import loaded_libk4a
from robot_dancer.errors import RobotDancerError
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.azure import JOINTS, from_depth_camera

MODES = ("gpu", "cpu", "cuda", "tensorrt", "directml")

_JOINT = np.dtype([("position", "f4", 3), ("orientation", "f4", 4), ("confidence", "i4")])
_BEST_CONFIDENCE = 2
_TIMED_OUT = 2
_OLDEST_VERSION = (1, 1)
"""The first SDK with this configuration. It is passed by value, so an older one would crash."""


class _Configuration(ctypes.Structure):
    _fields_ = (("orientation", c_int), ("mode", c_int), ("gpu", c_int32), ("model", c_char_p))


_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "tracker_create": (c_int, c_void_p, _Configuration, POINTER(c_void_p)),
    "tracker_enqueue_capture": (c_int, c_void_p, c_void_p, c_int32),
    "tracker_pop_result": (c_int, c_void_p, POINTER(c_void_p), c_int32),
    "tracker_shutdown": (None, c_void_p),
    "tracker_destroy": (None, c_void_p),
    "frame_get_num_bodies": (c_uint32, c_void_p),
    "frame_get_body_skeleton": (c_int, c_void_p, c_uint32, c_void_p),
    "frame_get_body_id": (c_uint32, c_void_p, c_uint32),
    "frame_get_device_timestamp_usec": (c_uint64, c_void_p),
    "frame_release": (None, c_void_p),
}


def _pointer(capsule: object, name: bytes) -> int:
    unwrap = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)
    return int(unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name))


def _version(library: ctypes.CDLL) -> tuple[int, ...]:
    """Read the version from the soname in the library's file, since no function gives it."""
    address = ctypes.cast(library.k4abt_tracker_create, c_void_p).value or 0
    for line in Path("/proc/self/maps").read_text().splitlines():
        start, end = (int(each, 16) for each in line.split()[0].split("-"))
        if start <= address < end:
            path = Path(line[line.index("/") :])
            name = rb"libk4abt\.so\.(\d+)\.(\d+)"
            found = re.search(name, path.read_bytes()) or re.search(name, path.name.encode())
            return tuple(map(int, found.groups())) if found else ()
    return ()


def load_library(path: str) -> ctypes.CDLL:
    """Load libk4abt 1.1 or later, so that it uses the libk4a that pyk4a has loaded.

    A second copy of libk4a would reject the first one's handles. Making the first one's symbols
    global puts them ahead of any copy that libk4abt brings with it.
    """
    loaded_libk4a()
    try:
        library = ctypes.CDLL(path)
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(library, f"k4abt_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise RobotDancerError(
            f"{error}; install the Azure Kinect Body Tracking SDK 1.1, or set kinect.library"
        ) from None
    if (version := _version(library)) and version < _OLDEST_VERSION:
        raise RobotDancerError(
            f"{path} is Body Tracking SDK {version[0]}.{version[1]}, which would crash; "
            "install 1.1 (libk4abt1.1), or set kinect.library to it"
        )
    return library


class BodyTracker:
    """Turns pyk4a captures into skeletons, timed on the device's clock."""

    def __init__(self, library: ctypes.CDLL, calibration: Any, mode: str) -> None:
        self._library, self._handle = library, c_void_p()
        address = _pointer(calibration._calibration_handle, b"pyk4a calibration handle")
        configuration = _Configuration(mode=MODES.index(mode))
        if library.k4abt_tracker_create(address, configuration, byref(self._handle)):
            raise RobotDancerError(
                f"body tracking did not start on {mode}; check the GPU's driver, or set kinect.mode"
            )

    def track(self, capture: Any, patience: float) -> list[SkeletonFrame]:
        """Return every body in a capture. Waiting for each keeps a slow tracker's queue empty."""
        library, frame, timeout = self._library, c_void_p(), round(1000 * patience)
        address = _pointer(capture._capture_handle, b"pyk4a capture handle")
        status = library.k4abt_tracker_enqueue_capture(
            self._handle, c_void_p.from_address(address), timeout
        )
        status = status or library.k4abt_tracker_pop_result(self._handle, byref(frame), timeout)
        if status:
            cause = "is too slow" if status == _TIMED_OUT else "failed"
            raise RobotDancerError(f"body tracking {cause}; check the GPU, or set kinect.mode")
        try:
            time, bodies = library.k4abt_frame_get_device_timestamp_usec(frame) / 1e6, []
            for index in range(library.k4abt_frame_get_num_bodies(frame)):
                joints: Any = np.zeros(len(JOINTS), _JOINT)
                if not library.k4abt_frame_get_body_skeleton(frame, index, joints.ctypes.data):
                    confidences = np.minimum(joints["confidence"] / _BEST_CONFIDENCE, 1)
                    positions = from_depth_camera(joints["position"] / 1000)
                    positions[confidences == 0] = np.nan
                    body = library.k4abt_frame_get_body_id(frame, index)
                    bodies.append(SkeletonFrame(time, JOINTS, positions, confidences, body))
            return bodies
        finally:
            library.k4abt_frame_release(frame)

    def close(self) -> None:
        """Release the tracker; a process may have only one."""
        self._library.k4abt_tracker_shutdown(self._handle)
        self._library.k4abt_tracker_destroy(self._handle)
